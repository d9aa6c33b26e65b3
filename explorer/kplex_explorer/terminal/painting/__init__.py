"""Pure functions that paint pictures in character cells."""
