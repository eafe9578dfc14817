"""Installs the firmware on a console, and fetches its logs, over USB."""
