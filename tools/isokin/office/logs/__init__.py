"""Reads the console's logs, whole or not, and judges the record itself. See docs/log-format.md."""
