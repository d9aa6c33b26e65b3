import csv
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from kplex import max_kplex
from kplex_explorer.inputs.samples import find_sample
from portable import posix_only

pytestmark = pytest.mark.slow

TRIANGLE = "a b\nb c\nc a\nc d\n"


def test_the_default_grid_matches_the_library(compare):
    done = compare("karate -k 4,2 -k 3 --jobs 2 --json --csv out.csv")
    runs = done.json["runs"]
    variants = [("col", False), ("pub", False), ("dise", False), ("dise", True)]
    assert done.status == 0
    assert [(r["k"], r["bound"], r["inprocessing"]) for r in runs] == [
        (k, *variant) for k in (2, 3, 4) for variant in variants
    ]
    for run in runs:
        options = {key: run[key] for key in ("k", "bound", "inprocessing")}
        result = max_kplex(find_sample("karate").path, rules="paper", threads=1, **options)
        assert (run["size"], run["nodes"], run["optimal"]) == (result.size, result.nodes, True)
        assert (run["graph"], run["rules"]) == ("karate", "paper")
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert [(int(row["nodes"]), row["bound"]) for row in rows] == [
        (run["nodes"], run["bound"]) for run in runs
    ]
    assert "[12/12]" in done.err

    again = compare("karate -k 2,3,4 --json")
    assert again.json == done.json
    assert "reusing 12" in again.err and "[1/" not in again.err and ".state" in again.err


def test_flags_narrow_the_grid_and_limit_the_runs(compare):
    flags = "--bound dise --no-inprocessing --rules paper,fast --without peel --node-limit 50"
    runs = compare(f"hamming6-2 {flags} --jobs 1 --json").json["runs"]
    assert [(r["k"], r["rules"], r["without"], r["nodes"], r["stopped_by"]) for r in runs] == [
        (4, "paper", "", 50, "node limit"),
        (4, "fast", "peel", 50, "node limit"),
    ]


@posix_only  # Windows allows no escape in a file's name
def test_a_folder_with_bad_files_still_gives_a_report(compare):
    for name, text in {
        "graphs/a/same.txt": TRIANGLE,
        "graphs/b/same.txt": TRIANGLE,
        "graphs/=[red]\x1b.txt": TRIANGLE,
        "graphs/broken.clq": "p edge 3 2\ne 1 x\n",
        "graphs/README": "Not a graph.",
    }.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    done = compare("graphs graphs/a missing --jobs 1 --results graphs/saved --csv out.csv")
    assert done.status == 0
    assert done.err.count("skipped broken") == done.err.count("skipped missing") == 1
    for expected in ("graphs/a/same.txt", "graphs/b/same.txt", "=[red]\\x1b", "3/3", "Skipped"):
        assert expected in done.out
    assert "\x1b" not in done.out + done.err and "README" not in done.out
    assert "\"'=[red]" in Path("out.csv").read_text()
    again = compare("graphs --jobs 1 --results graphs/saved --json").json
    assert [skipped["graph"] for skipped in again["skipped"]] == ["broken"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("missing", "cannot read missing"),
        (".", "holds no graph files"),
        ("-", "only once"),
        ("tiny -k 2,0", "whole number"),
        ("tiny --bound dise,best", "'best'"),
        ("tiny --without peel", "needs --rules fast"),
        ("tiny --csv nowhere/out.csv", "cannot write"),
        ("tiny --csv same --results same", "would overwrite"),
        ("tiny --results nowhere/saved", "cannot write"),
        ("tiny --results .", "not a regular file"),
        ("tiny --format gml --jobs 1", "no run gave a result"),
    ],
)
def test_bad_input_is_refused(compare, arguments, cause):
    done = compare(arguments)
    assert (done.status, done.out) == (2, "")
    assert cause in done.err


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_stops_the_workers_and_keeps_what_is_done(number, start_compare):
    # COL would need days for hamming6-2.
    process = start_compare("tiny hamming6-2 --bound col --time-limit inf --jobs 2 --results saved")
    next(line for line in process.stderr if "[1/2]" in line)
    workers = psutil.Process(process.pid).children()
    os.killpg(process.pid, number)
    out, err = process.communicate(timeout=60)
    assert process.returncode == 128 + number
    assert "tiny" in out and "1 run to go" in err and "Traceback" not in err
    assert workers and not any(map(is_running, workers))
    assert Path("saved").read_text().count('"tiny"') == 1


def test_workers_do_not_outlive_a_killed_batch(start_compare):
    process = start_compare("tiny hamming6-2 --bound col --time-limit inf --jobs 2")
    next(line for line in process.stderr if "[1/2]" in line)
    process.kill()
    # The workers share the pipes, so these close only when the last has gone.
    assert "Traceback" not in process.communicate(timeout=60)[1]


def is_running(process):
    try:
        return "spawn_main" in " ".join(process.cmdline())
    except psutil.NoSuchProcess:
        return False


def test_importing_the_command_loads_nothing_heavy():
    code = "import sys, kplex_explorer.cli.commands.compare; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "numba", "textual", "dask", "distributed"} & set(loaded)
