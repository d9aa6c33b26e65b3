"""Small extensions of numba that the kernels are written with."""
