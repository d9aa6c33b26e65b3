"""Runs the kernel: a position in the search tree that steps, rewinds and lists the tree."""
