"""The explorer: a worker thread runs the search, and its screen draws frozen snapshots."""
