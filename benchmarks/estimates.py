"""How close the estimate of a tree's size comes: python benchmarks/estimates.py GRAPH_FOLDER"""

import argparse
from pathlib import Path

from kplex import max_kplex, read_graph
from kplex.result import Progress
from measuring import print_heading, print_row

CASES = [
    ("hamming6-2", 4, "paper"),
    ("brock200_2", 4, "fast"),
    ("johnson8-4-4", 4, "fast"),
    ("keller4", 2, "fast"),
    ("brock200_4", 2, "fast"),
    ("p_hat500-1", 4, "fast"),
    ("socfb-Stanford3", 4, "paper"),
    ("brock200_2", 4, "paper"),
    ("johnson8-4-4", 4, "paper"),
    ("keller4", 2, "paper"),
    ("p_hat500-1", 4, "paper"),
    ("p_hat700-1", 2, "fast"),
    ("p_hat700-1", 3, "fast"),
    ("ia-enron-large", 30, "fast"),
    ("socfb-Duke14", 4, "paper"),
    ("socfb-Stanford3", 3, "paper"),
    ("p_hat700-1", 4, "fast"),
    ("p_hat500-1", 5, "fast"),
    ("C125.9", 2, "fast"),
    ("brock200_2", 5, "fast"),
]
SHARES = (0.1, 0.3)


def measure(folder: Path, name: str, k: int, rules: str) -> None:
    """Each figure is an estimate over the true size: at a node limit, or during the whole run."""
    graph, reports = read_graph(folder / f"{name}.clq.gz"), list[Progress]()
    whole = max_kplex(graph, k, rules=rules, threads=1, progress=reports.append).nodes
    cells = []
    for share in SHARES:
        nodes = max_kplex(graph, k, rules=rules, node_limit=int(share * whole)).estimated_nodes
        cells.append(f"{nodes / whole:.2f}" if nodes else "none")
    told = [(r.nodes / whole, r.forecast.nodes / whole) for r in reports if r.forecast]
    ratios = [ratio for done, ratio in told if done >= SHARES[0]]
    cells += [f"{told[0][0]:.0%}", f"{min(ratios):.2f}–{max(ratios):.2f}"] if ratios else ["", ""]
    print_row(name, k, rules, f"{whole:,}", *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    stops = (f"stopped at {share:.0%}" for share in SHARES)
    print_heading("graph", "k", "rules", "nodes", *stops, "first shown at", "shown from 10% on")
    for case in CASES:
        measure(folder, *case)


if __name__ == "__main__":
    main()
