"""What can become of a node, in words, by the kernel's code for it."""

VERDICTS = ("branched", "improved", "pruned", "pruned", "pruned", "pruned")
REASONS = ("branched", "improved", "bound", "no candidates", "degree", "reach")
