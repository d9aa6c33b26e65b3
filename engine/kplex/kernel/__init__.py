"""The compiled search. Nothing here allocates: the callers own every array."""
