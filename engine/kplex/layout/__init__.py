"""Communities and positions for drawing a graph as a map. No search needs this."""
