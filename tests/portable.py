"""What some tests need of the system, which Windows lacks."""

import os

import pytest

posix_only = pytest.mark.skipif(
    os.name != "posix", reason="needs POSIX signals, terminals or file names"
)
