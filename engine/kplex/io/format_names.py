"""The names of the formats. Imports nothing, so that `--help` can list them at once."""

FORMATS = (
    "dimacs",
    "dimacs-binary",
    "mtx",
    "edgelist",
    "csv",
    "pairs",
    "matrix",
    "adjlist",
    "sif",
    "metis",
    "pajek",
    "gml",
    "graphml",
    "gexf",
    "json",
    "dl",
    "graph6",
    "mat",
    "npz",
    "npy",
)
