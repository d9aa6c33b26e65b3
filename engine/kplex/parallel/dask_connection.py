"""The connection to a Dask scheduler. Dask is an optional extra, and is imported on first use."""

import contextlib
import importlib
import logging
import warnings
from collections.abc import Callable
from typing import Any

from kplex.errors import InputError
from kplex.text import printable

_SECONDS_TO_CONNECT = 10


class ClusterLost(InputError):
    """The cluster cannot go on with the work."""


def dask() -> Any:
    """Import Dask's `distributed`, or say how to install it."""
    try:
        return importlib.import_module("distributed")
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[dask]"') from None


class DaskConnection(contextlib.AbstractContextManager["DaskConnection"]):
    """A client of a Dask scheduler, which raises `ClusterLost` if the scheduler goes."""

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

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def threads(self) -> dict[str, int]:
        """The number of threads of each worker, by its address."""
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                return dict(self._client.nthreads())
        raise self._lost()

    def submit(self, task: Callable[..., object], *arguments: object, worker: str = "") -> Any:
        """Start a task, preferably on `worker`. The scheduler moves the tasks of a lost worker."""
        if self._client.status != "running":
            raise self._lost()
        where = {"workers": [worker], "allow_other_workers": True} if worker else {}
        with warnings.catch_warnings():
            # Dask advises scattering large data, but that is lost with the worker that holds it.
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(task, *arguments, pure=False, **where)

    def finished(self, futures: list[Any], seconds: float) -> list[Any]:
        """The futures that are done, after waiting up to `seconds` for the first one."""
        if futures:
            with (
                contextlib.suppress(TimeoutError, dask().CancelledError),
                self._client.as_current(),
            ):
                dask().wait(futures, seconds, return_when="FIRST_COMPLETED")
        done = [future for future in futures if future.done()]
        if any(future.status != "finished" for future in done):
            self.threads()  # A lost scheduler is not the task's failure.
        return done

    def _lost(self) -> ClusterLost:
        return ClusterLost(f"lost the Dask scheduler at {self.address}")


def explain_failure(error: Exception) -> str:
    """Say why a task failed, and what to check."""
    if isinstance(error, dask().KilledWorker):
        return "each worker that took it died, perhaps for lack of memory"
    return f"{error!r}. Is kplex-explorer installed on the scheduler and each worker?"
