"""The page at which the lesson was left. Losing it never stops the lesson."""

import contextlib
import json
import os
from pathlib import Path

from kplex.saving import write_whole
from kplex_explorer.teaching.pages import all_pages

_VERSION, _MOST_BYTES = 1, 4096


def bookmark_path() -> Path:
    from platformdirs import user_state_path

    return Path(os.environ.get("KPLEX_STATE") or user_state_path("kplex-explorer"), "lesson.json")


def saved_place() -> int:
    """Found by its title, so that adding pages moves nobody; failing that, by its chapter."""
    stored, pages = _stored(), all_pages()
    if stored.get("version") != _VERSION:
        return 0
    chapter = [i for i, page in enumerate(pages) if page.chapter == stored.get("chapter")]
    same = [i for i in chapter if pages[i].title == stored.get("title")]
    return (same or chapter or [0])[0]


def save_place(place: int) -> None:
    version, page, path = _stored().get("version"), all_pages()[place], bookmark_path()
    if isinstance(version, int) and version > _VERSION:
        return  # a newer release still needs what it wrote
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        stored = {"version": _VERSION, "chapter": page.chapter, "title": page.title}
        write_whole(path, json.dumps(stored) + "\n")


def _stored() -> dict[str, object]:
    with contextlib.suppress(OSError, ValueError, RecursionError):
        if bookmark_path().is_file():
            with bookmark_path().open("rb") as file:
                stored = json.loads(file.read(_MOST_BYTES))
            return stored if isinstance(stored, dict) else {}
    return {}
