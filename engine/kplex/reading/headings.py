"""What people call the columns of an edge table."""

import re

_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("tail", "head"),
    ("start", "end"),
)
_LONGEST_NAME = 60
_VERTEX_WORDS = "node|vertex|id|name|label|user"
_AFFIXES = re.compile(rf"^(?:{_VERTEX_WORDS})+|(?:{_VERTEX_WORDS})+$")
_NUMBERED = re.compile(r"(.{2,})(?:1|a)")
_INDEX_NAMES = {"", "unnamed0", "index", "idx", "id", "row", "no", "edge", "edgeid"}
_VALUE_NAMES = {"weight", "value", "count", "time", "timestamp", "date", "year", "type"}
_ROLE = re.compile(
    r"(?:node|vertex|name|id|user|person|people|friend|actor|character|author|coauthor|student"
    r"|member|gene|protein|follower|followee|parent|child|employee|manager|ego|alter|caller|callee"
    r"|citing|cited|left|right|first|second|item|group|club|movie|paper|page|link|city)+s?"
)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name[:_LONGEST_NAME].casefold()))


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The two columns that are called source and target, or the like."""
    if all(map(str.isdigit, cells)):
        return None
    names = [_AFFIXES.sub("", _plain(cell)) for cell in cells]
    for tail, head in _END_NAMES:
        if tail in names and head in names:
            return names.index(tail), names.index(head)
    return None


def twin_ends(cells: list[str]) -> tuple[int, int] | None:
    """Two columns named alike, as `node1` and `node2` or `Gene A` and `Gene B` are."""
    names = [_plain(cell) for cell in cells]
    for position, name in enumerate(names):
        if (stem := _NUMBERED.fullmatch(name)) and not name.isdigit():
            twin = stem[1] + chr(ord(name[-1]) + 1)
            if twin in names:
                return position, names.index(twin)
    return None


def names_role(cell: str) -> bool:
    """Whether a cell says what kind of thing a vertex is, as `person` and `friend` do."""
    return bool(_ROLE.fullmatch(_plain(cell)))


def names_index(cell: str) -> bool:
    return _plain(cell) in _INDEX_NAMES


def names_value(cell: str) -> bool:
    return _plain(cell) in _VALUE_NAMES
