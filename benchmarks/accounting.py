"""Times the counting of `kplex why` against the plain search, on one thread.

    python benchmarks/accounting.py GRAPH:K:RULES...

Times are the least CPU seconds of three whole searches, taken in turn, without the sample.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from kplex import max_kplex, read_graph, why
from kplex.warm_up import warm_up
from measuring import print_heading, print_row


def cpu_seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", metavar="GRAPH:K:RULES")
    cases = [case.split(":") for case in parser.parse_args().cases]
    warm_up()
    print_heading("graph", "k", "rules", "solve s", "why s", "share of full speed")
    for path, k, rules in cases:
        graph = read_graph(path)
        searches = (
            partial(max_kplex, graph, int(k), rules=rules, threads=1),
            partial(why, graph, int(k), rules=rules, sample=0),
        )
        rounds = [[cpu_seconds(search) for search in searches] for _ in range(3)]
        plain, counting = map(min, zip(*rounds, strict=True))
        name = Path(path).name.split(".clq")[0]
        print_row(name, k, rules, f"{plain:.2f}", f"{counting:.2f}", f"{plain / counting:.0%}")


if __name__ == "__main__":
    main()
