import pytest

from kplex.io.read import read_graph


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file of the given name."""

    def read_contents(contents, name="sample", **options):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return read_graph(path, **options)

    return read_contents
