"""Pure functions that paint pictures as SVG."""
