"""Compiles the kernels with numba, and gives them bitsets and pointers to be written with."""
