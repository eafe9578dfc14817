"""Starting up, and looking after logs: opening, closing, recovering and saving them."""
