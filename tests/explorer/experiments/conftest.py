import contextlib
import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest

from kplex_explorer.cli import main
from kplex_explorer.experiments.graph_files import find_files
from kplex_explorer.experiments.jobs import Job, JobLimits, configurations
from kplex_explorer.inputs.sources import GraphSource


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture
def compare(capsys):
    """Runs the command in this process."""

    def run(arguments):
        status = main(["compare", *arguments.split()])
        out, err = capsys.readouterr()
        data = json.loads(out) if out.startswith("{") else None
        return SimpleNamespace(status=status, out=out, err=err, json=data)

    return run


@pytest.fixture
def start_compare():
    """Starts the command in a process group of its own, as a shell would."""
    started = []

    def start(arguments):
        code = "import sys; from kplex_explorer.cli import main; sys.exit(main())"
        command = [sys.executable, "-c", code, "compare", *arguments.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen(command, text=True, start_new_session=True, **pipes))
        return started[-1]

    yield start
    for process in started:
        # macOS refuses to signal a group in which only zombies are left.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            if os.name == "posix":
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


@pytest.fixture
def jobs_for():
    """The four default jobs of each graph."""

    def jobs(*names, k=2, rules=("paper",), seconds=60.0):
        files, _ = find_files(map(GraphSource, names))
        variants = configurations(rules, ["col", "pub", "dise"], True, ())
        return [Job(file, k, variant, JobLimits(seconds)) for file in files for variant in variants]

    return jobs
