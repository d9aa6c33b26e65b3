"""The `kplex` command and its terminal app. The algorithms are all in `kplex`."""
