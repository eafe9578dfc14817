"""Files on the card and in internal flash."""
