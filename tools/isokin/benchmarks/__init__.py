"""Speed and memory figures, for `make bench`. Each module has a `main()` that prints its own."""
