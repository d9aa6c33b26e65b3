"""One search split into units of work, for threads, Dask workers and checkpoint files."""
