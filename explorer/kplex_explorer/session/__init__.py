"""One search as the user sees it: its state, the commands that change it, and snapshots to draw."""
