import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

TOP = Path(__file__).parents[1]


def test_the_wheel_holds_all_that_the_app_needs(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=TOP, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"kplex", "kplex_explorer"}
    assert (site / "kplex" / "py.typed").exists()
    code = """
from kplex_explorer.inputs.bundled import STYLESHEETS, TEXTS
from kplex_explorer.inputs.samples import all_samples
print(*STYLESHEETS, TEXTS / "lesson.toml", *(sample.path for sample in all_samples()), sep="\\n")
"""
    environment = os.environ | {"PYTHONPATH": str(site)}
    found = subprocess.check_output([sys.executable, "-c", code], cwd=site, env=environment)
    paths = [Path(line) for line in found.decode().splitlines()]
    assert len(paths) > 3 and all(path.is_file() and site in path.parents for path in paths)


def test_kernels_run_with_nowhere_to_cache():
    code = """
from numba.core.caching import CompileResultCacheImpl
CompileResultCacheImpl._locator_classes = []
import kplex
from kplex.compiler.activity import watch_compiling
with watch_compiling(print):
    print(kplex.Graph.from_edges((v, v + 1) for v in range(20_000)).edge_count)
"""
    lines = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert "NUMBA_CACHE_DIR" in lines[0] and lines[-1] == "20000"


@pytest.mark.skipif(not (shutil.which("git") and (TOP / ".git").exists()), reason="needs a clone")
def test_a_checkout_for_windows_keeps_the_bytes_that_saved_results_refer_to(tmp_path):
    name = "tests/stored/graph.txt"
    checkout = ["checkout-index", f"--prefix={tmp_path.as_posix()}/", name]
    subprocess.run(["git", "-c", "core.autocrlf=true", *checkout], cwd=TOP, check=True)
    assert b"\r" not in (tmp_path / name).read_bytes()
