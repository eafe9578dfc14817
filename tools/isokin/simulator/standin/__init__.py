"""MicroPython code: what a desktop interpreter needs in order to pass for a board.

Whatever the control tick calls must allocate nothing here, just as on a real port.
"""

settings: dict = {}
"""Given by the session, before any other module of this package is imported."""
