"""Times one search on one thread, and on a Dask cluster of its own on loopback.

    python benchmarks/cluster.py GRAPH -k K [--workers 2]

"Searching" is the share of the workers' time that they spent in tasks. The rest is idle gaps.
"""

import argparse
import logging
import sys
import time

from kplex.parallel.dask_connection import dask
from kplex.warm_up import warm_up
from measuring import print_heading, print_row, solve


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("graph", metavar="GRAPH")
    parser.add_argument("-k", type=int, required=True)
    parser.add_argument("--workers", type=int, default=2)
    args = parser.parse_args()
    alone = solve(args.graph, args.k, "--threads", "1")
    with (
        dask().LocalCluster(
            n_workers=args.workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        dask().Client(cluster) as client,
    ):
        client.run(warm_up)  # One thread's time leaves out loading the kernels too.
        cpu_before = sum(client.run(time.process_time).values())
        with dask().get_task_stream(client) as stream:
            together = solve(args.graph, args.k, "--scheduler", cluster.scheduler_address)
        cpu = sum(client.run(time.process_time).values()) - cpu_before
    spans = [span for task in stream.data for span in task["startstops"]]
    busy = sum(span["stop"] - span["start"] for span in spans if span["action"] == "compute")
    print_heading("on", "size", "nodes", "seconds", "command s")
    for name, solved in (("1 thread", alone), (f"{args.workers} workers", together)):
        times = (f"{seconds:.2f}" for seconds in (solved.seconds, solved.process.seconds))
        print_row(name, solved.answer["size"], f"{solved.answer['nodes']:,}", *times)
    print(
        f"\nspeed-up {alone.seconds / together.seconds:.2f} · {len(stream.data)} tasks · "
        f"searching {busy / args.workers / together.seconds:.0%} · workers' CPU {cpu:.2f} s"
    )
    return 0 if alone.answer["size"] == together.answer["size"] else 1


if __name__ == "__main__":
    sys.exit(main())
