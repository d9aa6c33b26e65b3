"""Times the counting of maximal k-plexes against PlexEnum, and checks each count against a table.

    python benchmarks/counting.py --plexenum PATH --tobin PATH TABLE

TABLE has the tab-separated columns graph, k, min_size and count, and each graph lies beside it as
GRAPH.clq.gz. Times are CPU seconds on one thread. Ours starts from the graph in memory, and
PlexEnum from its binary file. "Command" is all of `kplex list --count`, with Python's start and
the reading. The means are over the rows that take PlexEnum half a second or more.
"""

import argparse
import csv
import re
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from kplex import Graph, list_kplexes, read_graph
from measuring import KPLEX, print_heading, print_row, run

_LEAST_SECONDS = 0.5


def time_peer(graph: Graph, k: str, size: str, args: argparse.Namespace) -> tuple[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        text, binary = f"{folder}/graph.txt", f"{folder}/graph.bin"
        np.savetxt(text, np.column_stack(graph.edge_indices()), "%d %d")
        run([args.tobin, text, binary])
        finished = run([args.plexenum, binary, "-k", k, "-q", size])
    if not (found := re.search(r"-plex: (\d+)", finished.output)):
        sys.exit(f"PlexEnum gave no count for {graph.name}")
    return int(found[1]), finished.cpu_seconds


def time_ours(graph: Graph, k: str, size: str) -> tuple[int, float]:
    began = time.process_time()
    count = list_kplexes(graph, int(k), int(size), threads=1).tally().count
    return count, time.process_time() - began


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("table", type=Path, metavar="TABLE")
    parser.add_argument("--plexenum", required=True, metavar="PATH")
    parser.add_argument("--tobin", required=True, metavar="PATH", help="PlexEnum's converter")
    args = parser.parse_args()
    ratios: dict[str, list[float]] = {"ours": [], "command": []}
    agree = True
    print_heading("graph", "k", "size", "count", "ours s", "command s", "PlexEnum s", "ratio")
    for row in csv.DictReader(args.table.read_text().splitlines(), delimiter="\t"):
        path, k, size = args.table.with_name(f"{row['graph']}.clq.gz"), row["k"], row["min_size"]
        graph = read_graph(path)
        their_count, theirs = time_peer(graph, k, size, args)
        time_ours(graph, k, size)  # loads the kernels that this graph needs
        count, ours = time_ours(graph, k, size)
        command = "–"
        if theirs >= _LEAST_SECONDS:
            flags = ["-k", k, "--min-size", size, "--count", "--threads", "1"]
            seconds = run([*KPLEX, "list", str(path), *flags]).cpu_seconds
            command = f"{seconds:.3g}"
            ratios["ours"].append(theirs / ours)
            ratios["command"].append(theirs / seconds)
        counts = {count, their_count, int(row["count"])}
        agree &= len(counts) == 1
        shown = f"{count:,}" if len(counts) == 1 else f"DISAGREE {counts}"
        cells = [f"{ours:.3g}", command, f"{theirs:.3g}", f"{theirs / ours:.1f}"]
        print_row(row["graph"], k, size, shown, *cells)
    for name, each in ratios.items():
        if each:
            print(f"\n{name}: geometric mean {geometric_mean(each):.2f}, least {min(each):.2f}")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
