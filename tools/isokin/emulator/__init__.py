"""Runs the firmware on an emulated RP2040, in the simulated world, and measures its budgets."""
