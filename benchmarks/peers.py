"""Times `kplex solve` against other solvers' ready binaries, and checks that the sizes agree.

    python benchmarks/peers.py --kpex PATH --umkp PATH -k 3,4 GRAPH...
    python benchmarks/peers.py --disemkp PATH --rules paper -k 4 GRAPH...
    python benchmarks/peers.py --threads 2 -k 3,4 GRAPH...
    python benchmarks/peers.py --mcbrb PATH --momc PATH --kpex PATH --cases FILE.tsv

A graph given as FILE:K takes that k alone. A table of cases has the columns "graph" and "k", and
its graphs lie beside it. MC-BRB and MoMC run only at k = 1, and kPlexT only above it.

Ours reads DIMACS text if a peer does, and otherwise a plain list of edges.
A ratio is the other's time over our read + solve time on one thread; for threads, the reverse.
"Command" is our whole process, with Python's start. U-MkP looks only at sizes of 2k − 1 or more.
"""

import argparse
import csv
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
    """How to run another solver and read its answer. It finds no size below `least_size(k)`.

    It is skipped unless it `takes(k)`.
    In `arguments`, {file}, {folder}, {k} and {seconds} stand for the case and its time limit.
    """

    file_name: str
    arguments: str
    size_pattern: str
    least_size: Callable[[int], int] = lambda k: 0
    takes: Callable[[int], bool] = lambda k: True


_DISEMKP = Peer("graph.clq", "{file} -x {k}", r"MaxKPX (\d+)")
PEERS = {
    "disemkp": _DISEMKP,
    "kpex": Peer("graph.txt", "{file} {k}", r"ground truth= ?(\d+)"),
    "umkp": Peer("graph.bin", "{file} {k}", r"MaxKPlex_Size: (\d+)", lambda k: 2 * k - 1),
    "kplext": Peer(
        "edges.txt", "-g {folder} -k {k}", r"Maximum kPlex Size: (\d+)", takes=lambda k: k > 1
    ),
    "relaxpub": _DISEMKP,
    "bnbk": Peer("graph.clq", "{file} {k} {seconds}", r"(?s).*solution size: (\d+)"),
    "maplex": Peer("graph.bin", "{file} {k} {seconds}", r"(?s)#optimal=1.*#bestsol=(\d+)"),
    "kplex21": _DISEMKP,
    "mcbrb": Peer(
        "b_adj.bin", "MC-BRB {folder}", r"Maximum Clique Size: (\d+)", takes=lambda k: k == 1
    ),
    "momc": Peer("graph.clq", "{file}", r"Max_CLQ (\d+)", takes=lambda k: k == 1),
}


def write_inputs(graph: Graph, folder: Path) -> None:
    edges, size = np.column_stack(graph.edge_indices()), f"{graph.vertex_count} {graph.edge_count}"
    np.savetxt(folder / "graph.txt", edges, "%d %d", header=size, comments="")
    np.savetxt(folder / "graph.clq", edges + 1, "e %d %d", header=f"p edge {size}", comments="")
    words = ([4, graph.vertex_count, len(graph.adjacent)], np.diff(graph.offsets), graph.adjacent)
    packed = np.concatenate(words).astype(np.uint32)
    packed.tofile(folder / "graph.bin")
    packed[: 3 + graph.vertex_count].tofile(folder / "b_degree.bin")
    packed[3 + graph.vertex_count :].tofile(folder / "b_adj.bin")
    (folder / "edges.txt").hardlink_to(folder / "graph.txt")


def read_cases(table: Path) -> list[tuple[str, str]]:
    """The path and k of each row. A graph's name may lack its file's extensions."""
    with table.open(newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        if not {"graph", "k"} <= set(rows.fieldnames or ()):
            sys.exit(f'{table} needs the columns "graph" and "k", separated by tabs')
        cases = []
        for row in rows:
            name = row["graph"]
            files = [f for f in table.parent.iterdir() if f"{f.name}.".startswith(f"{name}.")]
            if len(files) != 1:
                sys.exit(f"{name} must name one file beside {table}, and names {len(files)}")
            cases.append((str(files[0]), row["k"]))
    return cases


def time_peer(peer: Peer, binary: str, folder: Path, k: int, limit: int) -> Timing:
    # A limit on CPU time, since wrapping the peer in another program would add to its time.
    # A peer's own limit is set beyond it, so that none reports an unproven size.
    case = {"file": folder / peer.file_name, "folder": folder, "k": k, "seconds": 10 * limit}
    arguments = [word.format(**case) for word in peer.arguments.split()]
    finished = run([binary, *arguments], cpu_seconds=limit)
    # A peer that is stopped by its own limit may still print its best so far.
    found = re.search(peer.size_pattern, finished.output) if finished.seconds < limit else None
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
    parser.add_argument("graphs", nargs="*", metavar="GRAPH")
    parser.add_argument("--cases", type=Path, metavar="FILE.tsv", help="a table of graph and k")
    parser.add_argument("-k", default="4", help="one k or several, with commas")
    parser.add_argument("--rules", default="fast")
    parser.add_argument("--threads", type=int, help="also time ours on this many threads")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--time-limit", type=int, default=600)
    for name in PEERS:
        parser.add_argument(f"--{name}", metavar="PATH")
    args = parser.parse_args()
    if not args.graphs and not args.cases:
        parser.error("give a GRAPH or --cases")
    return args


def main() -> int:
    args = parse_arguments()
    peers = {name: peer for name, peer in PEERS.items() if getattr(args, name)}
    others = [*peers, *(["best peer"] if len(peers) > 1 else [])]
    others += [f"{args.threads} threads"] if args.threads else []
    ratios: dict[str, list[float]] = {name: [] for name in others}
    cases = [case.partition(":")[::2] for case in args.graphs]
    cases += read_cases(args.cases) if args.cases else []
    reads_dimacs = any(peer.file_name == "graph.clq" for peer in peers.values())
    agree = True
    columns = [column for other in others for column in (f"{other} s", "ratio")]
    print_heading("graph", "k", "size", "ours s", "command s", *columns)
    for path, own_k in cases:
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            write_inputs(read_graph(path), folder)
            file = folder / ("graph.clq" if reads_dimacs else "graph.txt")
            for k in map(int, (own_k or args.k).split(",")):
                able = [name for name, peer in peers.items() if peer.takes(k)]
                solvers: dict[str, Callable[[], Timing]] = {
                    "ours": partial(time_ours, file, k, args, 1)
                }
                for name in able:
                    peer, binary = peers[name], getattr(args, name)
                    solvers[name] = partial(time_peer, peer, binary, folder, k, args.time_limit)
                if args.threads:
                    solvers[others[-1]] = partial(time_ours, file, k, args, args.threads)
                timings = dict(zip(solvers, in_turn([*solvers.values()], args.rounds), strict=True))
                ours, command, size = timings["ours"]
                if able:
                    theirs = (timings[name] for name in able)
                    timings["best peer"] = min(theirs, key=lambda t: (not t.size, t.seconds))
                cells = [f"{ours:.3g}", f"{command:.3g}"]
                for name in others:
                    if name not in timings:
                        cells += ["", ""]
                        continue
                    seconds, _, their_size = timings[name]
                    ratios[name].append(ours / seconds if "threads" in name else seconds / ours)
                    cells += [
                        f"{'' if their_size else '> '}{seconds:.3g}",
                        f"{ratios[name][-1]:.2f}",
                    ]
                sizes = {timing.size for timing in timings.values()} - {None}
                agree &= len(sizes) <= 1
                shown = size or "unproven" if len(sizes) <= 1 else f"DISAGREE {sizes}"
                print_row(Path(path).name.split(".clq")[0], k, shown, *cells)
    for name, each in ratios.items():
        if each:
            print(f"\n{name}: geometric mean {geometric_mean(each):.2f}, least {min(each):.2f}")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
