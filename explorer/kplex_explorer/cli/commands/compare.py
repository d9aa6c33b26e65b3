"""`kplex compare`: the paper's experiments, on any graphs."""

import argparse
import math
import os
import shutil
import signal
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from kplex.errors import InputError
from kplex.options import BOUNDS, FAST_RULES, RULE_SETS
from kplex.text import counted
from kplex_explorer.cli import arguments
from kplex_explorer.cli.loading import using_engine
from kplex_explorer.cli.output import INTERRUPTED, TERMINATED, encodable, note, print_json

if TYPE_CHECKING:
    from kplex_explorer.experiments.batch import Batch
    from kplex_explorer.experiments.jobs import Runner
    from kplex_explorer.experiments.results_file import ResultsFile

# COL rarely finishes on a hard graph, so a first try should not wait for the paper's 1,800 s.
DEFAULT_TIME_LIMIT = 60.0

_BRAILLE = "⣿"

_Item = TypeVar("_Item")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graphs", metavar="GRAPH", nargs="+", help="a file, a folder or a sample")

    grid = parser.add_argument_group("what to run")
    several = partial(grid.add_argument, action="extend", default=[])
    several(
        "-k",
        type=_list_of(arguments.whole_number),
        metavar="K[,K]",
        help=f"each k to try (default: a sample's own k, otherwise {arguments.DEFAULT_K})",
    )
    several(
        "--bound",
        type=_names_from(BOUNDS),
        metavar="NAME[,NAME]",
        help=f"only these of {', '.join(BOUNDS)} (default: all)",
    )
    several(
        "--rules",
        type=_names_from(RULE_SETS),
        metavar="SET[,SET]",
        help="paper, fast, or paper,fast for both (default: paper)",
    )
    several(
        "--without", type=_names_from(FAST_RULES), metavar="RULE[,RULE]", help="fast rules to omit"
    )
    grid.add_argument(
        "--no-inprocessing",
        dest="inprocessing",
        action="store_false",
        help="leave out DisePUB with inprocessing",
    )
    grid.add_argument(
        "--time-limit",
        type=arguments.seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds for each run, or inf (default: %(default)g)",
    )
    grid.add_argument(
        "--node-limit", type=arguments.whole_number, metavar="N", help="nodes for each run"
    )

    place = parser.add_argument_group("where to run")
    place.add_argument(
        "--jobs",
        type=arguments.whole_number,
        metavar="N",
        help="runs at a time (default: one for each core, or for each thread of the cluster)",
    )
    place.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    output = parser.add_argument_group("results")
    output.add_argument(
        "--results",
        type=Path,
        metavar="FILE",
        help="save each run here, and resume from it (default: under ~/.local/state/kplex)",
    )
    output.add_argument("--fresh", action="store_true", help="run again what is already saved")
    output.add_argument("--csv", type=Path, metavar="FILE", help="also write the runs as CSV")
    arguments.add_json(output)
    arguments.add_reading_options(parser)


def _list_of(convert: Callable[[str], _Item]) -> Callable[[str], list[_Item]]:
    return lambda text: [convert(word.strip()) for word in text.split(",")]


def _names_from(choices: Collection[str]) -> Callable[[str], list[str]]:
    def checked(name: str) -> str:
        if name not in choices:
            raise argparse.ArgumentTypeError(f"must be among {', '.join(choices)}, not {name!r}")
        return name

    return _list_of(checked)


def run(args: argparse.Namespace) -> int:
    from kplex_explorer.experiments.results_file import ResultsFile, default_path

    batch = _plan_batch(args)
    path = args.results or default_path()
    _check_csv_target(args.csv, [path, *(job.file.path for job in batch.jobs)])
    results = ResultsFile(path)
    if results.damaged_lines:
        note(f"passed over {counted(results.damaged_lines, 'damaged line')} in {path}")
    if not args.fresh:
        batch.resume(results)
    if batch.measured:
        note(f"reusing {counted(len(batch.measured), 'saved run')}; --fresh would run them again")
    note(f"results are kept in {path}")
    status = INTERRUPTED

    def interrupt(*_: object) -> None:
        nonlocal status
        status = TERMINATED
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # `timeout` sends it twice
        raise KeyboardInterrupt

    earlier = signal.signal(signal.SIGTERM, interrupt)
    try:
        if batch.pending:
            _run_with_progress(batch, _runner(args), results)
    except KeyboardInterrupt:
        advice = "without --fresh" if args.fresh else "again"
        note(f"interrupted with {counted(len(batch.pending), 'run')} to go; run {advice} to resume")
        return status
    finally:
        _write_report(batch, args)
        signal.signal(signal.SIGTERM, earlier)
    if not batch.measured:
        raise InputError("no run gave a result")
    return 0


def _plan_batch(args: argparse.Namespace) -> "Batch":
    """Make a job for each graph, k and configuration, and report the files that are skipped."""
    from kplex_explorer.experiments.batch import Batch
    from kplex_explorer.experiments.graph_files import find_files
    from kplex_explorer.experiments.jobs import Job, JobLimits, configurations

    if args.without and "fast" not in args.rules:
        raise InputError("--without needs --rules fast, or --rules paper,fast")
    variants = configurations(
        args.rules or ["paper"], args.bound or BOUNDS, args.inprocessing, args.without
    )
    limits = JobLimits(None if math.isinf(args.time_limit) else args.time_limit, args.node_limit)
    sources = [arguments.source_of(args, name) for name in args.graphs]
    files, refused = find_files(sources, [path for path in (args.results, args.csv) if path])
    if not files:
        raise InputError(" ".join(refused.values()))
    for name, why in refused.items():
        note(f"skipped {name}: {why}")
    jobs = (
        Job(file, k, variant, limits)
        for file in files
        for k in sorted(set(args.k)) or [arguments.k_of(args, file.source)]
        for variant in variants
    )
    return Batch(jobs, refused)


def _check_csv_target(path: Path | None, in_use: list[Path]) -> None:
    """Refuse a `--csv` file that is in use or cannot be written, before any job runs."""
    if path is None:
        return
    if os.path.realpath(path) in map(os.path.realpath, set(in_use)):
        raise InputError(f"--csv would overwrite {path}, which this batch reads")
    if os.path.isdir(path) or not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}. Name a file in a folder that you may write to.")


def _runner(args: argparse.Namespace) -> "Runner":
    """The function that runs the jobs: on the Dask cluster if one is named, else locally."""
    if args.scheduler is not None:
        from kplex.parallel.dask_connection import dask
        from kplex_explorer.experiments.dask_workers import run_on_cluster

        dask()  # A missing extra is reported before any work.
        return partial(run_on_cluster, address=args.scheduler, most_at_once=args.jobs, note=note)

    with using_engine():
        from kplex.solve import usable_cores
        from kplex.warm_up import warm_up
        from kplex_explorer.experiments.local_workers import run_locally

        # Here, so that the workers find the kernels in the cache instead of each compiling them.
        warm_up()
    return partial(run_locally, processes=args.jobs or usable_cores())


def _run_with_progress(batch: "Batch", runner: "Runner", results: "ResultsFile") -> None:
    from rich.console import Console
    from rich.live import Live

    from kplex_explorer.experiments.progress_bar import BatchProgress

    console = Console(stderr=True)
    progress = BatchProgress(batch, console, note)
    with Live(progress, console=console, transient=True, redirect_stdout=False):
        batch.run(runner, results, progress)


def _write_report(batch: "Batch", args: argparse.Namespace) -> None:
    """Write the CSV file, and print the tables or JSON, for the runs measured so far."""
    from kplex_explorer.experiments.summary import csv_text, json_fields

    if not batch.measured:
        return
    # First, so that a reader who closes the pipe early does not cost the file.
    if args.csv:
        try:
            args.csv.write_text(csv_text(batch), encoding="utf-8", errors="backslashreplace")
        except OSError as error:
            raise InputError(f"cannot write {args.csv}: {str(error.strerror).lower()}") from None
    if args.json:
        print_json(json_fields(batch))
        for graph, k in batch.disagreements():
            note(f"the sizes for {graph} at k={k} disagree")
    else:
        from kplex_explorer.cli.compare_text import report
        from kplex_explorer.cli.rich_output import show

        can_plot = encodable(_BRAILLE) == _BRAILLE
        show(report(batch, shutil.get_terminal_size().columns, can_plot))
