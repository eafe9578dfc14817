"""The host programs behind the `isokin` command. The command line is public; these modules are not."""
