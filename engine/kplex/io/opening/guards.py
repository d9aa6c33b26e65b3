"""Limits the size of unpacked data, and turns the unpacking libraries' errors into ours."""

import contextlib
import io
from collections.abc import Iterator

from kplex.errors import InputError
from kplex.io import document as limits
from kplex.io.document import FETCH_AGAIN, Document


def check_bytes(document: Document, size: int, remedy: str = "") -> None:
    """Refuse contents that are larger than the document allows."""
    if size > (allowed := document.allowed_bytes):
        cause = f"its contents are above the limit of {allowed:,} bytes for this file"
        usual = "Use a smaller graph" if allowed == limits.MAX_BYTES else "Unpack it first"
        raise document.error(cause, remedy or usual)


def check_inflated(document: Document, size: int) -> None:
    """`check_bytes` for formats that are compressed within, which their users cannot unpack."""
    check_bytes(document, size, "Save it without compression, or as CSV")


@contextlib.contextmanager
def guarded(document: Document, kind: str) -> Iterator[None]:
    """Turn any exception of a library that unpacks `kind` data into an `InputError`."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # A panic in a Rust library is no `Exception`, and its class cannot be imported.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise document.error(f"its {kind} data cannot be unpacked ({error})", FETCH_AGAIN) from None


def zip_members(document: Document) -> dict[str, bytes]:
    """The contents of a zip's members by name. None is inflated past the size it declares."""
    import zipfile

    archive = zipfile.ZipFile(io.BytesIO(document.data))
    check_inflated(document, sum(member.file_size for member in archive.infolist()))
    members = {}
    for member in archive.infolist():
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("a member is compressed in an unusual way")
        with archive.open(member) as stream:
            members[member.filename] = stream.read(member.file_size + 1)
    return members
