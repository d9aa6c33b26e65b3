"""Modal screens. Each asks one thing and dismisses with the answer, or None."""
