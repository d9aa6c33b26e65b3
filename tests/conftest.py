import os
import signal
from pathlib import Path

import pytest

from kplex.compiler.jit import use_tier


def pytest_configure():
    # Machine code is quicker over a whole suite. test_tiers.py holds Python to the same results.
    use_tier("machine")
    # A shell's background job ignores Ctrl-C, and so would the programs that the tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def own_state(monkeypatch, tmp_path_factory):
    """No test reads or moves the user's place in the lesson."""
    monkeypatch.setenv("KPLEX_STATE", str(tmp_path_factory.mktemp("state")))


@pytest.fixture(scope="session")
def test_data():
    """The folder of public graphs and their known answers, which is not part of the project."""
    folder = os.environ.get("KPLEX_TEST_DATA")
    if not folder:
        pytest.skip("KPLEX_TEST_DATA is not set")
    return Path(folder)
