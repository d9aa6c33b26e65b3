"""Drives the kernels: one position in the tree, its history, and several threads."""
