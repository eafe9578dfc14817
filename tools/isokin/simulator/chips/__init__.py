"""Byte-level models of the console's chips. Each misbehaves when misused, and says so."""
