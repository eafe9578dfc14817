"""Choosing, entering and reviewing a job."""
