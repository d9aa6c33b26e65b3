"""Questions beyond one largest k-plex: all the largest, one for each k, and all the maximal."""
