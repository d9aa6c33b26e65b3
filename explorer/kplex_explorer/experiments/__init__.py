"""The experiments of the paper's Section 6, on any graphs: files → jobs → outcomes → report."""
