"""The explorer's screen, its keys and its panes."""
