"""How soon the search reaches the best known size of hard graphs, on one thread.

python benchmarks/records.py FOLDER

FOLDER holds NAME.clq.gz files, and best-known.tsv with the columns graph, k and size.
"""

import argparse
import csv
from pathlib import Path

from kplex import Cancelled, Progress, max_kplex
from measuring import print_heading, print_row


def time_to_reach(file: Path, k: int, size: int, seconds: float) -> tuple[int, float]:
    """The size reached, and when the search stopped."""

    def stop_at_the_record(progress: Progress) -> None:
        if progress.size >= size:
            raise Cancelled

    result = max_kplex(file, k, threads=1, time_limit=seconds, progress=stop_at_the_record)
    return result.size, result.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=10.0)
    arguments = parser.parse_args()
    with (arguments.folder / "best-known.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    print_heading("graph", "k", "best known", "reached", "seconds")
    reached = 0
    for row in rows:
        name, k, known = row["graph"], int(row["k"]), int(row["size"])
        size, seconds = time_to_reach(
            arguments.folder / f"{name}.clq.gz", k, known, arguments.seconds
        )
        print_row(name, k, known, size, f"{seconds:.2f}")
        reached += size >= known
    print(f"\nReached {reached} of {len(rows)}.")


if __name__ == "__main__":
    main()
