"""Frozen accounts of what the kernels did, in the caller's labels, and their wording."""
