"""Every maximal k-plex of at least a given size, from the same search with lb held fixed."""
