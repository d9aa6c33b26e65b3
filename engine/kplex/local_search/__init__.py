"""The local-search rule: a tabu search for a larger k-plex, run between nodes of the tree."""
