"""Output as SVG and HTML: the live browser window, shared pages, figures and notebooks."""
