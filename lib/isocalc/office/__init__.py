"""Calculations that only the office needs. Nothing here goes to a board."""
