"""Times `kplex solve` against other solvers' ready binaries, and checks that the sizes agree.

    python benchmarks/peers.py --kpex PATH --umkp PATH -k 3,4 GRAPH...
    python benchmarks/peers.py --disemkp PATH --rules paper -k 4 GRAPH...
    python benchmarks/peers.py --threads 2 -k 3,4 GRAPH...

A graph given as FILE:K takes that k alone. Ours reads the same plain file as the first peer. A
ratio is the other's time over our read + solve time on one thread; for threads, the reverse.
"Command" is our whole process, with Python's start. U-MkP looks only at sizes of 2k − 1 or more.
"""

import argparse
import re
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

import numpy as np

from kplex import Graph, read_graph
from measuring import print_heading, print_row, run, solve

# A case is repeated until it has had its rounds or taken this long for each; the median counts.
_SECONDS_A_ROUND = 2.0


class Timing(NamedTuple):
    """A solver's time on one case, its whole process's time, and the size that it proved."""

    seconds: float
    command_seconds: float
    size: int | None  # None if time ran out, or the answer is outside the solver's range


@dataclass(frozen=True)
class Peer:
    """How to run another solver and read its answer. It finds no size below `least_size(k)`."""

    file_name: str
    arguments: Callable[[Path, int], list[str]]
    size_pattern: str
    least_size: Callable[[int], int] = lambda k: 0


PEERS = {
    "disemkp": Peer("graph.clq", lambda file, k: [str(file), "-x", str(k)], r"MaxKPX (\d+)"),
    "kpex": Peer("graph.txt", lambda file, k: [str(file), str(k)], r"ground truth= ?(\d+)"),
    "umkp": Peer(
        "graph.bin",
        lambda file, k: [str(file), str(k)],
        r"MaxKPlex_Size: (\d+)",
        lambda k: 2 * k - 1,
    ),
}


def write_inputs(graph: Graph, folder: Path) -> None:
    edges, size = np.column_stack(graph.edge_indices()), f"{graph.vertex_count} {graph.edge_count}"
    np.savetxt(folder / "graph.txt", edges, "%d %d", header=size, comments="")
    np.savetxt(folder / "graph.clq", edges + 1, "e %d %d", header=f"p edge {size}", comments="")
    words = ([4, graph.vertex_count, len(graph.adjacent)], np.diff(graph.offsets), graph.adjacent)
    np.concatenate(words).astype(np.uint32).tofile(folder / "graph.bin")


def time_peer(peer: Peer, binary: str, folder: Path, k: int, limit: int) -> Timing:
    # A limit on CPU time, since wrapping the peer in another program would add to its time.
    finished = run([binary, *peer.arguments(folder / peer.file_name, k)], cpu_seconds=limit)
    found = re.search(peer.size_pattern, finished.output)
    size = int(found[1]) if found and int(found[1]) >= peer.least_size(k) else None
    return Timing(finished.seconds, finished.seconds, size)


def time_ours(file: Path, k: int, args: argparse.Namespace, threads: int) -> Timing:
    limit = ["--time-limit", str(args.time_limit)]
    solved = solve(file, k, "--rules", args.rules, "--threads", str(threads), *limit)
    size = solved.answer["size"] if solved.answer["optimal"] else None
    return Timing(solved.seconds, solved.process.seconds, size)


def in_turn(solvers: list[Callable[[], Timing]], most: int) -> list[Timing]:
    """Run the solvers in turn for up to `most` rounds, and return each one's median times."""
    rounds: list[list[Timing]] = []
    while (
        len(rounds) < most and sum(t.seconds for r in rounds for t in r) < most * _SECONDS_A_ROUND
    ):
        rounds.append([solver() for solver in solvers])
    return [
        Timing(median(t.seconds for t in own), median(t.command_seconds for t in own), own[0].size)
        for own in zip(*rounds, strict=True)
    ]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("graphs", nargs="+", metavar="GRAPH")
    parser.add_argument("-k", default="4", help="one k or several, with commas")
    parser.add_argument("--rules", default="fast")
    parser.add_argument("--threads", type=int, help="also time ours on this many threads")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--time-limit", type=int, default=600)
    for name in PEERS:
        parser.add_argument(f"--{name}", metavar="PATH")
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    peers = {name: peer for name, peer in PEERS.items() if getattr(args, name)}
    others = [*peers, *(["best peer"] if len(peers) > 1 else [])]
    others += [f"{args.threads} threads"] if args.threads else []
    ratios: dict[str, list[float]] = {name: [] for name in others}
    agree = True
    columns = [column for other in others for column in (f"{other} s", "ratio")]
    print_heading("graph", "k", "size", "ours s", "command s", *columns)
    for case in args.graphs:
        path, _, own_k = case.partition(":")
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            write_inputs(read_graph(path), folder)
            file = folder / ("graph.clq" if "disemkp" in peers else "graph.txt")
            for k in map(int, (own_k or args.k).split(",")):
                solvers = [partial(time_ours, file, k, args, 1)]
                for name, peer in peers.items():
                    binary = getattr(args, name)
                    solvers.append(partial(time_peer, peer, binary, folder, k, args.time_limit))
                if args.threads:
                    solvers.append(partial(time_ours, file, k, args, args.threads))
                (ours, command, size), *timings = in_turn(list(solvers), args.rounds)
                if len(peers) > 1:
                    best = min(timings[: len(peers)], key=lambda t: (not t.size, t.seconds))
                    timings.insert(len(peers), best)
                cells = [f"{ours:.3g}", f"{command:.3g}"]
                for name, (seconds, _, their_size) in zip(others, timings, strict=True):
                    ratios[name].append(ours / seconds if "threads" in name else seconds / ours)
                    cells += [
                        f"{'' if their_size else '> '}{seconds:.3g}",
                        f"{ratios[name][-1]:.2f}",
                    ]
                sizes = {size, *(timing.size for timing in timings)} - {None}
                agree &= len(sizes) <= 1
                shown = size or "unproven" if len(sizes) <= 1 else f"DISAGREE {sizes}"
                print_row(Path(path).name.split(".clq")[0], k, shown, *cells)
    for name, each in ratios.items():
        print(f"\n{name}: geometric mean {geometric_mean(each):.2f}, least {min(each):.2f}")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
