"""Widgets draw the frozen data they are handed, and post messages about what the user did."""
