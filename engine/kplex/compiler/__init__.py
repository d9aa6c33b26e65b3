"""Runs the kernels in two tiers from one source: as plain Python, and as machine code.

`jit.py` chooses the tier. Only `cache.py` and the files named `machine_…` import numba.
"""
