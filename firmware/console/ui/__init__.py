"""Screens: prompts become pixels, and keys become answers. No method rule lives here."""
