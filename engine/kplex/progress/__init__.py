"""How good an unfinished search is, and how far along. Nothing here changes its tree."""
