"""The connection to a Dask scheduler. Dask is an optional extra, and is imported on first use."""

import contextlib
import functools
import hashlib
import importlib
import logging
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import Any

from kplex.errors import InputError
from kplex.text import printable

_SECONDS_TO_CONNECT, _SECONDS_FOR_CHECKS = 10, 3


class ClusterLost(InputError):
    """The cluster cannot go on with the work."""


def dask() -> Any:
    """Import Dask's `distributed`, or say how to install it."""
    try:
        return importlib.import_module("distributed")
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[dask]"') from None


@functools.cache
def code_digest() -> str:
    """A checksum of the engine's source. The version number would miss changes between releases."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    return hashlib.sha256("".join(path.read_text("utf-8") for path in sources).encode()).hexdigest()


class DaskConnection(contextlib.AbstractContextManager["DaskConnection"]):
    """A client of a Dask scheduler, which raises `ClusterLost` if the scheduler goes.

    Only workers that have shown that they run the same code are given work. Another one is refused
    at the start, and passed over with a warning if it joins later.
    """

    def __init__(self, address: object) -> None:
        # Given no address, Dask would start a cluster of its own.
        if not (isinstance(address, str) and address):
            raise InputError(f"the scheduler must be an address, not {address!r}")
        self.address, connect = printable(address), dask().Client
        # The client logs a traceback when its scheduler goes, which we report in one line instead.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            self._client = connect(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"no Dask scheduler answers at {self.address}. Start one with `dask scheduler`, "
                "and give the address that it prints."
            ) from None
        self._checks: dict[str, Future[Any]] = {}
        self._has_same_code: dict[str, bool] = {}
        with contextlib.ExitStack() as close_on_error:
            close_on_error.push(self)
            self._start_checks()
            # A stopped worker never answers.
            wait(self._checks.values(), _SECONDS_FOR_CHECKS)
            if others := self._finish_checks():
                raise InputError(_other_code(others[0]))
            close_on_error.pop_all()

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def threads(self) -> dict[str, int]:
        """The number of threads of each worker that may be given work, by its address."""
        threads = self._start_checks()
        for worker in self._finish_checks():
            logging.getLogger("kplex").warning("%s It is given no work.", _other_code(worker))
        return {worker: n for worker, n in threads.items() if self._has_same_code.get(worker)}

    def _start_checks(self) -> dict[str, int]:
        """Ask each new worker for its code's checksum. Returns the threads of all workers."""

        # Nested, so that it travels whole, and runs where this module is missing or different.
        def kplex_check_code() -> str:
            from kplex.parallel.dask_connection import code_digest

            return code_digest()

        threads = self._all_threads()
        for worker in threads.keys() - self._checks.keys() - self._has_same_code.keys():
            self._checks[worker] = self.submit(kplex_check_code, worker=worker)
        return threads

    def _finish_checks(self) -> list[str]:
        """Take the answers that have come, and return the workers that have other code."""
        answered = [worker for worker, check in self._checks.items() if check.done()]
        self._all_threads()  # A lost scheduler fails every check.
        for worker in answered:
            check = self._checks.pop(worker)
            is_same = not check.exception() and check.result() == code_digest()
            self._has_same_code[worker] = is_same
        return [worker for worker in answered if not self._has_same_code[worker]]

    def _all_threads(self) -> dict[str, int]:
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                return dict(self._client.nthreads())
        raise self._lost()

    def submit(
        self, task: Callable[..., object], *arguments: object, worker: str = ""
    ) -> Future[Any]:
        """Start a task, on `worker` alone if one is named. Otherwise it outlives its worker."""
        if self._client.status != "running":
            raise self._lost()
        checked = [address for address, is_same in self._has_same_code.items() if is_same]
        where = {"workers": [worker] if worker else checked, "allow_other_workers": not worker}
        with warnings.catch_warnings():
            # Dask advises scattering large data, but that is lost with the worker that holds it.
            warnings.filterwarnings("ignore", "Sending large graph")
            remote = self._client.submit(task, *arguments, pure=False, **where)
        # A result is fetched from its worker, which takes for ever if that has just been stopped.
        fetched = Future[Any]()
        threading.Thread(target=_fetch, args=(remote, fetched), daemon=True).start()
        return fetched

    def finished(self, futures: list[Future[Any]], seconds: float) -> list[Future[Any]]:
        """The futures that are done, after waiting up to `seconds` for the first one."""
        done, _ = wait(futures, seconds, FIRST_COMPLETED)
        if not futures:
            time.sleep(seconds)
        if any(future.exception() for future in done):
            self._all_threads()  # A lost scheduler is not the task's failure.
        return list(done)

    def _lost(self) -> ClusterLost:
        return ClusterLost(f"lost the Dask scheduler at {self.address}")


def _fetch(remote: Any, fetched: Future[Any]) -> None:
    try:
        fetched.set_result(remote.result())
    except BaseException as error:
        fetched.set_exception(error if isinstance(error, Exception) else OSError(repr(error)))


def _other_code(worker: str) -> str:
    return (
        f"the Dask worker at {printable(worker)} has other kplex code than this machine, or none. "
        "Install the same kplex-explorer there, and restart the worker."
    )


def explain_failure(error: Exception) -> str:
    """Say why a task failed, and what to check."""
    if isinstance(error, dask().KilledWorker):
        return "each worker that took it died, perhaps for lack of memory"
    return f"{error!r}. Is kplex-explorer installed on the scheduler and each worker?"
