"""The steps of a run that draws a sample. ../sequence.py takes them in order."""
