"""A bad cache costs only a compile, and our compiling leaves other users of numba alone."""

import errno
import gc
import os
import runpy
import subprocess
import sys

import numba
import pytest
from numba.core import event

from kplex.compiler import cache
from kplex.compiler.machine_code import dispatcher_of

SOURCE = """
from kplex.compiler.jit import helper, kernel

@helper
def step():
    return {step}

@kernel
def add(x):
    return max(x, 0) + step()
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Calls a tiny kernel as a new process would. Gives its result, and whether it compiled."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def call(step):
        (tmp_path / "tiny.py").write_text(SOURCE.format(step=step))
        cache._folder_digest.cache_clear()
        add = runpy.run_path(str(tmp_path / "tiny.py"), run_name=__name__)["add"]
        return add(10), not dispatcher_of(add).stats.cache_hits

    return call


def flip_a_bit(data):
    at = data.find(b"add", len(data) // 4)
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: b"garbage" * 99, flip_a_bit]
)
def test_a_damaged_file_costs_one_compile(run, tmp_path, damage):
    assert run(1) == (11, True)
    for file in list(tmp_path.glob("cache/*/*")):
        file.write_bytes(damage(file.read_bytes()))
    assert [run(1), run(1)] == [(11, True), (11, False)]


def test_a_failed_save_neither_aborts_nor_revives_old_code(run, monkeypatch):
    replace = os.replace

    def fill_the_disk(source, target):
        if os.path.getsize(source) > 2000:
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, target)

    assert run(1) == (11, True)
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", fill_the_disk)
        assert run(2) == (12, True)
    assert [run(2), run(2)] == [(12, True), (12, False)]


def test_the_collector_pauses_for_our_kernels_only(run):
    class Collecting(event.Listener):
        def on_start(self, _):
            seen.add(gc.isenabled())

        def on_end(self, _):
            pass

    with event.install_listener("numba:run_pass", Collecting()):
        seen = set()
        run(1)
        assert seen == {False}
        seen = set()
        numba.njit(lambda: 1)()
        assert seen == {True}


def test_disabling_the_jit_applies_to_the_users_code_only(tmp_path):
    (tmp_path / "tiny.py").write_text(SOURCE.format(step=1))
    code = """
import numba, kplex, tiny
assert tiny.add(10) == 11 and tiny.add.is_compiled_for(10)
assert kplex.max_kplex(kplex.Graph.from_edges([(1, 2), (2, 3)]), 2).size == 3
assert numba.njit(tiny.add.function) is tiny.add.function
"""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "KPLEX_TIER": "machine"}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, check=True)
