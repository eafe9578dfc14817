"""The simulated console in a browser. See docs/panel.md."""
