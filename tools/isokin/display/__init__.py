"""The console's strings and fonts, as the host reads and makes them."""
