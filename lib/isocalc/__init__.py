"""The calculations: pure functions and plain data, the same on the board and in the office."""
