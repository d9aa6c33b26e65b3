"""The surface in vectors: a window in a browser, a page to share, figures and notebooks."""
