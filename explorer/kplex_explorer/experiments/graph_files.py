"""Finds the graph files of a batch, and takes their checksums so that a change is noticed."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from kplex.errors import InputError
from kplex_explorer.inputs.sources import GraphSource, require_fetched

_SUFFIXES = re.compile(r"(?<=.)(\.[a-z]+)?(\.(gz|bz2|xz|zip|tar))*$", re.IGNORECASE)
_NOT_A_GRAPH = re.compile(r"^(\.|read_?me|licen[cs]e)|\.(md|html?|pdf|png|jsonl?)$", re.IGNORECASE)


@dataclass(frozen=True)
class GraphFile:
    """A batch's graph file, with its checksum at the start. `name` is unique in the batch."""

    name: str
    source: GraphSource
    path: Path
    sha256: str

    def contents(self) -> bytes:
        """The file's bytes. Raises `InputError` if they are unreadable or have changed."""
        try:
            contents = self.path.read_bytes()
        except OSError as error:
            raise InputError(_cannot_read(self.path, error)) from None
        if hashlib.sha256(contents).hexdigest() != self.sha256:
            raise InputError(f"{self.path} has changed since the batch began.")
        return contents


def find_files(
    sources: Iterable[GraphSource], outputs: Collection[Path] = ()
) -> tuple[list[GraphFile], dict[str, str]]:
    """The usable files among the sources, each once, and why each other one is refused, by name.

    Folders are searched, leaving out `outputs`, which the batch itself writes.
    """
    found: dict[str, tuple[GraphSource, Path]] = {}
    left_out = {os.path.realpath(path) for path in outputs}
    for source in sources:
        for member, path in _files_in(source, left_out):
            found.setdefault(os.path.realpath(path), (member, path))
    files, refused = [], {}
    names = _short_names([path for _, path in found.values()])
    for name, (source, path) in zip(names, found.values(), strict=True):
        try:
            require_fetched(source)
            files.append(GraphFile(name, source, path, _digest(path)))
        except InputError as error:
            refused[name] = str(error)
    return files, refused


def _files_in(source: GraphSource, left_out: Collection[str]) -> Iterator[tuple[GraphSource, Path]]:
    if not os.path.isdir(source.name):
        yield source, source.sample.path if source.sample else Path(source.name)
        return
    paths: list[Path] = []
    for folder, subfolders, names in os.walk(source.name):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        paths += (Path(folder, name) for name in names if not _NOT_A_GRAPH.search(name))
    graphs = sorted(path for path in paths if os.path.realpath(path) not in left_out)
    # An empty folder stands for itself, and so is refused by name.
    for path in graphs or [Path(source.name)]:
        yield replace(source, name=str(path)), path


def _short_names(paths: Sequence[Path]) -> list[str]:
    """For each path, the first of its stem, its name and all of it that no other has."""
    choices = [(_SUFFIXES.sub("", path.name, count=1), path.name) for path in paths]
    uses = Counter(name for names in choices for name in set(names))
    return [
        next((name for name in names if name and uses[name] == 1), str(path))
        for names, path in zip(choices, paths, strict=True)
    ]


def _digest(path: Path) -> str:
    try:
        if path.is_dir():
            raise InputError(f"the folder {path} holds no graph files.")
        if str(path) == "-" or (path.exists() and not path.is_file()):
            raise InputError(f"{path} can be read only once. Save it as a file.")
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(_cannot_read(path, error)) from None


def _cannot_read(path: Path, error: OSError) -> str:
    return f"cannot read {path}: {str(error.strerror).lower()}."
