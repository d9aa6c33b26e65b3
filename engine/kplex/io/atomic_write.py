"""Writes a file whole or not at all."""

import os
import shutil
import tempfile
from pathlib import Path

from kplex.errors import InputError
from kplex.text import printable


def file_to_write(name: str | os.PathLike[str]) -> Path:
    """The path of an output file. A folder, or a file in a missing folder, is refused."""
    path = Path(os.path.expanduser(name))
    if os.path.isdir(path):
        raise InputError(f"{printable(path)} is a folder; add a file name")
    if not os.path.isdir(path.parent):
        raise InputError(f"there is no folder {printable(path.parent)}")
    return path


def write_whole(path: Path, content: str | bytes) -> None:
    """Write a file through a temporary one, so that it is never left half written.

    A link stays a link, and a file that is replaced keeps its permissions.
    """
    path = Path(os.path.realpath(path))
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise PermissionError(f"{path} is not a file that may be written")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as folder:
        draft = Path(folder, path.name)
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
