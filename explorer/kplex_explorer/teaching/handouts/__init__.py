"""Worked examples and exercises, as plain blocks that a terminal, Markdown or LaTeX can show."""
