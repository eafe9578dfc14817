"""The simulated stack, train and chips. MicroPython imports this file too: keep it empty."""
