"""One module for each subcommand, with `add_arguments(parser)` and `run(args)`.

`run` returns the exit status. `--help` imports all of these modules, so each imports what is slow
only when it runs.
"""
