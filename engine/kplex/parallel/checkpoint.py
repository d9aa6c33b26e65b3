"""Saves a search in a file, and resumes it from there. docs/long-runs.md has the format."""

import contextlib
import hashlib
import json
import logging
import os
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import filelock
import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.errors import InputError
from kplex.graph import Graph
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.kplex_check import is_kplex
from kplex.options import Options
from kplex.parallel.units import BranchUnit, RootRangeUnit, Unit, within
from kplex.stepping.instance import InheritedStart, Instance
from kplex.text import printable

# Version 2 adds the constraints. A search without any writes version 1, which older releases read.
FORMAT, VERSION = b"kplex-checkpoint", 2
SECONDS_BETWEEN_SAVES = 10.0


@dataclass(frozen=True)
class SavedSearch:
    """What a checkpoint holds. No k-plex outside `units` is larger than the start's solution."""

    start: InheritedStart
    units: list[Unit]
    nodes: int
    seconds: float


class CheckpointFile(contextlib.AbstractContextManager["CheckpointFile"]):
    """The checkpoint of one search. Opening it refuses that of another graph, k or constraint.

    `saved` is what the file held when it was opened, or None if there was no file. Unless
    that search is finished, the file is locked against other runs until the `with` block ends.
    """

    def __init__(self, name: str | os.PathLike[str], graph: Graph, options: Options) -> None:
        if not isinstance(name, str | os.PathLike):
            raise InputError(f"the checkpoint must be the path of a file, not {name!r}")
        self._path, self._graph, self._k = Path(os.path.expanduser(name)), graph, options.k
        sides = {"containing": options.containing, "avoiding": options.avoiding}
        self._constraints = {
            key: sorted(map(graph.index_of, side)) for key, side in sides.items() if side
        }
        self._digest = _digest_of(graph)
        self._tried_at, self._is_failing = time.monotonic(), False
        real = Path(os.path.realpath(self._path))
        self._lock = filelock.FileLock(real.with_name(f".{real.name}.lock"), thread_local=False)
        self.saved = self._read()
        if self.saved is None or self.saved.units:
            self._take_over()

    def _take_over(self) -> None:
        """Lock the file, and read it again, since another run may have saved in between."""
        file_to_write(self._path)
        try:
            self._lock.acquire(blocking=False)
        except filelock.Timeout:
            raise InputError(
                f"another run is using {printable(self._path)}. Wait for it, or name another file."
            ) from None
        except OSError as error:
            raise self._refusal(f"cannot be locked: {error.strerror}") from None
        with contextlib.ExitStack() as unlock_on_error:
            unlock_on_error.push(self)
            self.saved = self._read()
            unlock_on_error.pop_all()

    def __exit__(self, *_: object) -> None:
        if self._lock.is_locked:
            with contextlib.suppress(OSError):  # Windows removes no open file
                os.unlink(self._lock.lock_file)
            self._lock.release()

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._tried_at >= SECONDS_BETWEEN_SAVES

    def write(self, instance: Instance, units: Iterable[Unit], nodes: int, seconds: float) -> None:
        """Save the search, or raise `InputError`.

        The solution is read after the units were, so it is as good as any that pruned them.
        """
        order = instance.ordering.order[: instance.reduction.core]
        units = within(units, 0, len(order))
        record = {
            "graph": self._digest,
            "k": self._k,
            **self._constraints,
            "nodes": nodes,
            "seconds": seconds,
            "best": instance.solutions[instance.lb].tolist(),
            "order": order.tolist() if units else [],
            "roots": [[unit.first, unit.end] for unit in units if isinstance(unit, RootRangeUnit)],
            "branches": [
                {part: order[list(getattr(unit, part))].tolist() for part in "SCB"}
                for unit in units
                if isinstance(unit, BranchUnit)
            ],
        }
        body = json.dumps(record, separators=(",", ":")).encode() + b"\n"
        version = VERSION if self._constraints else 1
        try:
            write_whole(self._path, b"%s %d\n%s%s" % (FORMAT, version, _checksum(body), body))
        except OSError as error:
            raise InputError(f"cannot save to {printable(self._path)}: {error.strerror}") from None
        finally:
            self._tried_at = time.monotonic()

    def update(self, instance: Instance, units: Iterable[Unit], nodes: int, seconds: float) -> None:
        """Write, but only warn of a failure, once until it has worked again."""
        try:
            self.write(instance, units, nodes, seconds)
            self._is_failing = False
        except InputError as error:
            if not self._is_failing:
                logging.getLogger("kplex").warning("%s. The search does not stop for that.", error)
            self._is_failing = True

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{printable(self._path)} {cause}. It is unchanged; name another file.")

    def _read(self) -> SavedSearch | None:
        if not os.path.exists(self._path):
            return None
        if not self._path.is_file():
            raise self._refusal("is not a kplex checkpoint")
        try:
            with self._path.open("rb") as file:
                name, _, version = file.readline(64).strip().partition(b" ")
                if name != FORMAT:
                    raise self._refusal("is not a kplex checkpoint")
                checksum, body = file.readline(128), file.read()
        except OSError as error:
            raise self._refusal(f"cannot be read: {error.strerror}") from None
        if version.isdigit() and int(version) > VERSION:
            raise self._refusal(f"has version {int(version)}, and needs a later release of kplex")
        if version not in (b"1", b"2") or checksum != _checksum(body):
            raise self._refusal("is damaged")
        try:
            record = json.loads(body)
            if record["graph"] != self._digest:
                raise self._refusal("is the checkpoint of another graph")
            if record["k"] != self._k:
                raise self._refusal(f"is a checkpoint for k={int(record['k'])}, not k={self._k}")
            for key in ("containing", "avoiding"):
                if record.get(key) != self._constraints.get(key):
                    raise self._refusal(f"is the checkpoint of a search {key} other vertices")
            return self._decoded(record)
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, OverflowError):
            raise self._refusal("is damaged") from None

    def _decoded(self, record: dict[str, Any]) -> SavedSearch:
        start = InheritedStart(self._vertices(record["order"]), self._vertices(record["best"]))
        if not is_kplex(self._graph, start.best, self._k):
            raise ValueError
        best, (held, avoided) = (
            set(record["best"]),
            (record.get(key, []) for key in ("containing", "avoiding")),
        )
        if best and not (best.issuperset(held) and best.isdisjoint(avoided)):
            raise ValueError
        units: list[Unit] = [RootRangeUnit(int(first), int(end)) for first, end in record["roots"]]
        rank = {v: rank for rank, v in enumerate(record["order"])}
        for branch in record["branches"]:
            units.append(BranchUnit(*(tuple(rank[v] for v in branch[part]) for part in "SCB")))
        if not all(0 <= unit.first < unit.end <= len(rank) for unit in units):
            raise ValueError
        return SavedSearch(start, units, int(record["nodes"]), float(record["seconds"]))

    def _vertices(self, listed: list[int]) -> Int32s:
        vertices = np.array(listed, np.int32)
        is_known = (vertices >= 0) & (vertices < self._graph.vertex_count)
        if not is_known.all() or len(set(listed)) < len(listed):
            raise ValueError
        return vertices


def _checksum(body: bytes) -> bytes:
    return b"sha256 %s\n" % hashlib.sha256(body).hexdigest().encode()


def _digest_of(graph: Graph) -> str:
    digest = hashlib.sha256(np.ascontiguousarray(graph.offsets, "<i8").data)
    digest.update(np.ascontiguousarray(graph.adjacent, "<i4").data)
    return digest.hexdigest()
