"""The calibrations, and where their results are kept. The menu is ../calibrate.py."""
