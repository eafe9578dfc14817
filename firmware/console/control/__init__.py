"""The 20 Hz control tick, which allocates nothing, and the foreground's handle on it."""
