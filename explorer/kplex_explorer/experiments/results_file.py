"""Results on disk as JSON Lines: a header with the format's version, then one run a line."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any, get_type_hints

from kplex.errors import InputError
from kplex_explorer.experiments.jobs import LATER_SETTINGS, Job, Measurement, record

FORMAT, VERSION = "kplex-results", 1

_HEADER = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"
_LONGEST_HEADER = 4096
_MEASURED = get_type_hints(Measurement) | {"seconds": float | int}


def default_path() -> Path:
    """The results file to use without `--results`: one for each release, since times differ."""
    name = f"results-{version('kplex-explorer')}.jsonl"
    try:
        folder = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "kplex")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):  # No home to write in, as in some containers.
        return Path(f"kplex-{name}")
    return folder / name


class ResultsFile:
    """The file that keeps measured runs, so that a later batch can reuse them.

    Opening it creates it, or cuts off a half-written last line. After that it is only appended to.
    `damaged_lines` counts the lines that were passed over.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.damaged_lines = 0
        self._runs: dict[str, list[dict[str, Any]]] = {}
        with self._reporting_errors():
            if path.exists() and not path.is_file():
                raise self._refusal("is not a regular file")
            self._load()

    def find(self, job: Job) -> Measurement | None:
        """The latest result with exactly the job's settings."""
        settings = job.settings().items()
        for run in reversed(self._runs.get(job.file.sha256, [])):
            if settings <= run.items():
                return Measurement(**{name: run[name] for name in _MEASURED})
        return None

    def save(self, job: Job, measurement: Measurement) -> None:
        with self._reporting_errors():
            self._append(json.dumps(record(job, measurement)).encode() + b"\n")

    def _load(self) -> None:
        with self.path.open("a+b") as file:
            file.seek(0)
            header = file.readline(_LONGEST_HEADER)
            if _HEADER.startswith(header) and header != _HEADER:  # The file is new, or cut short.
                self._append(_HEADER[len(header) :])
                return
            self._check_header(_parsed(header))
            lines = file.readlines()
            if lines and not lines[-1].endswith(b"\n") and not _parsed(lines[-1]):
                file.truncate(file.tell() - len(lines.pop()))
        if not [header, *lines][-1].endswith(b"\n"):
            self._append(b"\n")
        for run in map(_parsed, filter(bytes.strip, lines)):
            if _is_complete(run):
                self._runs.setdefault(run["sha256"], []).append(LATER_SETTINGS | run)
            else:
                self.damaged_lines += 1

    def _check_header(self, header: Mapping[str, Any]) -> None:
        found = header.get("version")
        if header.get("format") != FORMAT or not isinstance(found, int):
            raise self._refusal("is not a results file of `kplex compare`")
        if found > VERSION:
            raise self._refusal(f"has version {found}, and this release reads up to {VERSION}")

    def _append(self, data: bytes) -> None:
        # One write in append mode, so that batches which share the file do not mix their lines.
        with self.path.open("ab") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{self.path} {cause}. It is unchanged; name another with --results.")

    @contextlib.contextmanager
    def _reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = f"cannot write {self.path}: {str(error.strerror).lower()}"
            raise InputError(f"{cause}. Name another file with --results.") from None


def _parsed(line: bytes) -> dict[str, Any]:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


def _is_complete(run: Mapping[str, Any]) -> bool:
    kinds = _MEASURED | {"sha256": str}
    return all(name in run and isinstance(run[name], kind) for name, kind in kinds.items())
