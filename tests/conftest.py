import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def test_data():
    """The folder of public graphs and their known answers, which is not part of the project."""
    folder = os.environ.get("KPLEX_TEST_DATA")
    if not folder:
        pytest.skip("KPLEX_TEST_DATA is not set")
    return Path(folder)
