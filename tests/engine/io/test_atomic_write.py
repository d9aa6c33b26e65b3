import os
from pathlib import Path

import pytest

from kplex import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from portable import posix_only


def test_a_place_that_takes_no_file_is_refused_at_once(tmp_path, monkeypatch):
    assert file_to_write(tmp_path / "new") == tmp_path / "new"
    assert not list(tmp_path.iterdir())
    with pytest.raises(InputError, match="cannot write"):
        file_to_write(tmp_path / ("x" * 5000))

    def refuse(_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "touch", refuse)  # the tests may run as root, who can write anywhere
    with pytest.raises(InputError, match=r"cannot write .*new: Permission denied"):
        file_to_write(tmp_path / "new")


@posix_only
def test_a_new_file_is_made_in_its_own_folder_with_the_usual_permissions(tmp_path, monkeypatch):
    beside = []
    monkeypatch.setattr(
        os, "fsync", lambda _: beside.extend(p.is_file() for p in tmp_path.iterdir())
    )
    write_whole(tmp_path / "ours", "text")
    (tmp_path / "plain").write_text("text")
    assert beside == [True]
    assert (tmp_path / "ours").stat().st_mode == (tmp_path / "plain").stat().st_mode
