"""Keeps compiled kernels on disk. A bad cache only ever costs a compile."""

import contextlib
import functools
import hashlib
import inspect
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import caching


@functools.cache
def _folder_digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for source in [*sorted(Path(__file__).parent.glob("*.py")), *sorted(folder.glob("*.py"))]:
        digest.update(source.read_bytes())
    return digest.hexdigest()


class FolderCache(caching.FunctionCache):  # type: ignore[misc]
    """A kernel's cache that goes stale when any file beside the kernel changes.

    numba's own cache misses an edit to a function that the kernel calls.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        digest = _folder_digest(Path(inspect.getfile(function)).parent)
        self._cache_file = _ChecksummedFiles(self.cache_path, self._impl.filename_base, digest)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # The inherited method first registers all of numba's library, for half a second.
        with contextlib.suppress(Exception):
            return self._load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            self._save_overload(sig, data)


class _ChecksummedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """One file for each compiled version, behind a checksum of the code and of its sources.

    numba keeps a separate index, which a failed save or a race leaves pointing at other code.
    """

    def save(self, key: Any, data: Any) -> None:
        body = self._dump((key, data))
        with self._open_for_write(self._path(key)) as file:
            file.write(self._seal(body) + b"\n" + body)

    def load(self, key: Any) -> Any:
        seal, _, body = self._path(key).read_bytes().partition(b"\n")
        if seal != self._seal(body):
            return None
        saved_key, data = pickle.loads(body)
        return data if saved_key == key else None

    def _path(self, key: Any) -> Path:
        # Without the key's hash of the bytecode, an edited kernel replaces its old file.
        signature, machine, _ = key
        number = zlib.crc32(f"{signature} {machine}".encode())
        return Path(self._data_path(self._data_name(number)))

    def _seal(self, body: bytes) -> bytes:
        origin = f"{self._version} {self._source_stamp}".encode()
        return hashlib.sha256(origin + body).hexdigest().encode()
