"""Writes a file whole or not at all."""

import contextlib
import errno
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from kplex.errors import InputError
from kplex.text import printable


def file_to_write(name: str | os.PathLike[str]) -> Path:
    """The path of an output file, after checking that `write_whole` could write it now."""
    path = Path(os.path.expanduser(name))
    if os.path.isdir(path):
        raise InputError(f"{printable(path)} is a folder; add a file name")
    if not os.path.isdir(path.parent):
        raise InputError(f"there is no folder {printable(path.parent)}")
    try:
        with _draft_for(Path(os.path.realpath(path))) as draft:
            draft.touch()
    except OSError as error:
        raise InputError(f"cannot write {printable(path)}: {error.strerror}") from None
    return path


def write_whole(path: Path, content: str | bytes) -> None:
    """Write a file through a temporary one, so that it is never left half written.

    A link stays a link, and a file that is replaced keeps its permissions.
    """
    path = Path(os.path.realpath(path))
    with _draft_for(path) as draft:
        with draft.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)


@contextlib.contextmanager
def _draft_for(path: Path) -> Iterator[Path]:
    """An unused name beside `path`, which is removed afterwards.

    `tempfile` would not do: its files, and on Windows those in its folders, are owner-only.
    """
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "it is not a file that may be written", str(path))
    draft = path.with_name(f".kplex-{os.urandom(8).hex()}")
    try:
        yield draft
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
