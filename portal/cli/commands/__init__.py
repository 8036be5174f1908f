"""One module for each subcommand of `sunconic`."""
