"""One module a subcommand of `broodline`."""
