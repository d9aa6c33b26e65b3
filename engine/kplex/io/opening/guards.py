"""What stands between a file and the libraries that unpack or parse it."""

import contextlib
import io
from collections.abc import Iterator

from kplex.errors import InputError
from kplex.io import document as limits
from kplex.io.document import FETCH_AGAIN, Document


def check_bytes(document: Document, size: int, allowed: int) -> None:
    if size > allowed:
        cause = f"its contents are above the limit of {allowed:,} bytes for this file"
        remedy = "Use a smaller graph" if allowed == limits.MAX_BYTES else "Unpack it first"
        raise document.error(cause, remedy)


def check_inflated(document: Document, size: int) -> None:
    """For formats that are compressed within, which their users cannot unpack."""
    if size > document.allowed_bytes:
        cause = (
            f"its contents are above the limit of {document.allowed_bytes:,} bytes for this file"
        )
        raise document.error(cause, "Save it without compression, or as CSV")


@contextlib.contextmanager
def guarded(document: Document, kind: str) -> Iterator[None]:
    """Turns a library's many exceptions into one refusal."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise document.error(f"its {kind} data cannot be unpacked ({error})", FETCH_AGAIN) from None


def zip_members(document: Document) -> dict[str, bytes]:
    """All that a zip holds. No member is inflated past the size that it declares."""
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
