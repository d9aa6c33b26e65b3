"""What the program opens: the user's graphs, the samples and the bundled texts."""
