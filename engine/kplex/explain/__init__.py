"""Explanations of what the search did, as frozen data in the caller's labels and as sentences."""
