"""Positions for drawing a large graph as a map. No search needs this."""
