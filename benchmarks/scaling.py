"""Times `kplex solve` on large seeded sparse graphs, its start-up, and reading text labels.

python benchmarks/scaling.py
"""

import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np

from kplex.compiler.arrays import Int64s
from measuring import KPLEX, print_heading, print_row, run, solve

# pandas only reads the table and numbers the labels; we also build the graph.
READERS = {
    "ours": ("from kplex import read_graph", "read_graph(file)"),
    "pandas": ("import pandas", "pandas.factorize(pandas.read_csv(file).to_numpy().ravel())"),
}
TIMED = """
import sys, time
{imports}
file, began = sys.argv[1], time.process_time()
{reading}
print(time.process_time() - began)
"""


def power_law(edges: int, seed: int = 1) -> Int64s:
    """Chung and Lu's model with exponent 2.5 and mean degree 20, in a random numbering."""
    rng, n = np.random.default_rng(seed), edges // 10
    ends = (n * rng.random((edges, 2)) ** 3).astype(np.int64)
    return rng.permutation(n)[ends]


def cases() -> Iterator[tuple[str, int, Int64s]]:
    mesh = nx.convert_node_labels_to_integers(nx.grid_2d_graph(300, 300))
    yield "ring", 4, np.array(nx.cycle_graph(100_000).edges)
    yield "random 4-regular", 4, np.array(nx.random_regular_graph(4, 20_000, seed=1).edges)
    yield "mesh", 6, np.array(mesh.edges)
    yield "power law", 4, power_law(1_000_000)
    yield "power law", 4, power_law(10_000_000)


def time_text_labels(file: Path) -> None:
    """Each reader runs in a process of its own, twice, since the first run may compile."""
    edges = power_law(3_000_000)
    print_heading("3,000,000 rows", "reader", "read s", "peak MB")
    for name, label, shift in (("names", "user_%x", 0), ("ids of 18 digits", "%d", 10**17)):
        np.savetxt(file, edges + shift, f"{label},{label}", header="source,target", comments="")
        for reader, (imports, reading) in READERS.items():
            code = TIMED.format(imports=imports, reading=reading)
            _, process = (run([sys.executable, "-c", code, str(file)]) for _ in range(2))
            print_row(name, reader, f"{float(process.output):.2f}", f"{process.megabytes:.0f}")


def main() -> None:
    karate = [*KPLEX, "solve", "karate", "-k", "2"]
    with tempfile.TemporaryDirectory() as folder:
        hard = [*KPLEX, "solve", "johnson8-4-4", "-k", "3"]
        compiling = run(hard, os.environ | {"NUMBA_CACHE_DIR": folder})
        run([*KPLEX, "solve", "stdlib"])
        print_heading("whole process", "s")
        print_row(
            "the first `kplex solve` of a hard graph, which compiles", f"{compiling.seconds:.1f}"
        )
        for command in (karate, [*KPLEX, "--help"]):
            seconds = statistics.median(run(command).seconds for _ in range(9))
            print_row(f"`kplex {' '.join(command[len(KPLEX) :])}`", f"{seconds:.2f}")

        time_text_labels(Path(folder, "edges.csv"))

        print_heading("graph", "vertices", "edges", "k", "size", "read s", "solve s")
        for name, k, edges in cases():
            file = Path(folder, "edges.txt")
            np.savetxt(file, edges, "%d %d")
            solved = solve(file, k, "--threads", "1", "--time-limit", "60")
            answer = solved.answer
            size = answer["size"] if answer["optimal"] else f"{answer['size']} (not proven)"
            counts = (f"{count:,}" for count in answer["graph"].values() if isinstance(count, int))
            times = (f"{each:.2f}" for each in answer["seconds"].values())
            print_row(name, *counts, k, size, *times)
        # A child's peak counts this process's own at the fork, so it says little for small graphs.
        print(f"\nPeak memory for the last graph: {solved.process.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
