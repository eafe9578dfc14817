"""One module per chip. A driver is handed its bus, and every wait in it has a deadline."""
