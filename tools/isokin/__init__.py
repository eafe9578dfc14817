"""The host programs behind the `isokin` command. Only the command line is public."""
