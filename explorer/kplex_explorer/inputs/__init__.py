"""What the program opens: graph files, samples, published graphs, examples and bundled texts."""
