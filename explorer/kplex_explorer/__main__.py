"""`python -m kplex_explorer` is the `kplex` command."""

import sys

from kplex_explorer.cli import main

sys.exit(main())
