"""Where each vertex of a large graph lies on its map. No search needs this."""
