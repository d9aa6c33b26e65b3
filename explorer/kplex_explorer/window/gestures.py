"""What the user does in the window, read from the JSON that `live.js` sends."""

import json
from dataclasses import dataclass

_MOST_DIGITS = 18


@dataclass(frozen=True)
class KeyPressed:
    """`key` is a character, or the browser's name for the key, such as ArrowLeft."""

    key: str
    has_shift: bool = False


@dataclass(frozen=True)
class VertexClicked:
    label: str


@dataclass(frozen=True)
class NodeClicked:
    node: int


Gesture = KeyPressed | VertexClicked | NodeClicked


def read_gesture(body: bytes) -> Gesture | None:
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        return None
    match fields:
        case {"key": str(key)} if key and key.isprintable():
            return KeyPressed(key, bool(fields.get("shift")))
        case {"vertex": str(label)}:
            return VertexClicked(label)
        case {"node": str(digits)} if digits.isdecimal() and len(digits) <= _MOST_DIGITS:
            return NodeClicked(int(digits))
    return None
