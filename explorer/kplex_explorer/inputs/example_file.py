"""Reads and writes an example's .kplex file.

The file has a header, then lines of `key: value`, which indented lines continue. From version 2,
lines such as `p misses a b` may give the graph in place of `edges`. Writing edits the
text that the example came from, so that its author's own lines stay.
"""

import difflib
import os
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from kplex.errors import InputError
from kplex.text import printable
from kplex_explorer.inputs.example import (
    FIRST_VERSION,
    FORMAT,
    MISSES_VERSION,
    MOST_VERTICES,
    STAGES,
    Example,
    ExampleQuestion,
)
from kplex_explorer.inputs.typed_text import (
    Edge,
    bare_names,
    comment_in,
    distinct,
    edge_among_misses,
    other_pairs,
    quoted,
    read_edges,
    read_misses,
    read_names,
    states_misses,
    with_plain_marks,
)

_MOST_BYTES = 1 << 20
_MOST_CHOICES = 9
_HEADER = re.compile(rf"{FORMAT}\s+(?:version\s+)?([0-9]{{1,9}})\s*(#.*)?")
_KEYS = "title, k, S, lb, vertices, edges, caption, question, right, wrong, why"
_ANSWER_KEYS = ("right", "wrong", "why")
_GRAPH_KEYS = ("vertices", "edges", "misses")
_WIDTH = 76
_TEMPLATE = f"""\
{FORMAT} {FIRST_VERSION}
k: 2
S:
lb: 0
vertices:
edges:

# Add your own words with lines like these, without the #.
# The stages are {", ".join(STAGES)}.
# title: My example
# caption pub: Watch which member is picked first.
# question dise: Does a smaller bound prune more, or less?
# wrong: Less
# right: More
"""


@dataclass
class ExampleEntry:
    """One `key stage: value` of the file. `lines` holds the value's text by line number.

    A line such as `p misses a b` has the key "misses", and is its own value.
    """

    key: str
    stage: str
    lines: dict[int, str] = field(default_factory=dict)

    @property
    def number(self) -> int:
        return min(self.lines)

    @property
    def prose(self) -> str:
        return " ".join(filter(None, map(str.strip, self.lines.values())))


def is_example(path: str | os.PathLike[str]) -> bool:
    """Whether the path is an example's file, judged by its contents and not by its name."""
    try:
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as file:
            return starts_example(file.read(1 << 16))
    except OSError:
        return False


def starts_example(data: bytes) -> bool:
    """Whether the first line that is not a comment is an example's header."""
    text = data[: 1 << 16].decode(_encoding_of(data), "replace")
    return FORMAT in text and next(_content_lines(text), (0, ""))[1].split()[:1] == [FORMAT]


def read_example(path: str | os.PathLike[str]) -> Example:
    try:
        with Path(path).open("rb") as file:
            return decode_example(file.read(_MOST_BYTES + 1), printable(path))
    except OSError as error:
        raise InputError(f"cannot read {printable(path)}: {error.strerror}") from None


def decode_example(data: bytes, name: str) -> Example:
    """Parse the bytes of an example's file. Errors start with `name`."""
    if len(data) > _MOST_BYTES:
        raise InputError(f"{name} is too large for an example")
    try:
        return parse_example(data.decode(_encoding_of(data)))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: this is not UTF-8 text") from None
    except InputError as error:
        raise InputError(f"{name}, {error}") from None


def parse_example(text: str) -> Example:
    """Parse the text of an example's file. An `InputError` names the line at fault."""
    entries = _entries_of(text)
    single: dict[tuple[str, str], ExampleEntry] = {}
    questions: list[list[ExampleEntry]] = []
    for entry in entries:
        if entry.key == "question":
            questions.append([entry])
        elif entry.key in _ANSWER_KEYS:
            if not questions:
                raise _error(entry.number, f"`{entry.key}:` must follow a `question:`")
            questions[-1].append(entry)
        elif entry.key not in _GRAPH_KEYS:
            first = single.setdefault((entry.key, entry.stage), entry)
            if first is not entry:
                raise _error(entry.number, f"line {first.number} already gives this {entry.key}")
    example = _graph_in(entries)
    title = single.get(("title", ""))
    return replace(
        example,
        k=_number(single.get(("k", "")), least=1, default=example.k),
        lb=_number(single.get(("lb", "")), least=0, default=0),
        S=_members(single.get(("S", "")), example.vertices),
        title=title.prose if title else "",
        captions={stage: e.prose for (key, stage), e in single.items() if key == "caption"},
        questions=tuple(_question(*group) for group in questions),
        text=text,
    )


def _entries_of(text: str) -> list[ExampleEntry]:
    """Check the header, and split the rest into entries."""
    content = _content_lines(text)
    number, line = next(content, (1, ""))
    if not (header := _HEADER.fullmatch(line.strip())):
        raise _error(number, f"an example starts with the line `{FORMAT} {FIRST_VERSION}`")
    if not FIRST_VERSION <= (version := int(header[1])) <= MISSES_VERSION:
        known = f"{FIRST_VERSION} and {MISSES_VERSION}"
        cause = f"this is {FORMAT} version {version}, and this kplex reads versions {known}"
        raise _error(number, cause)
    entries: list[ExampleEntry] = []
    for number, line in content:
        head, colon, value = line.partition(":")
        is_answer = colon and head.strip().lower() in _ANSWER_KEYS
        if line[0].isspace() and entries and not is_answer:
            entries[-1].lines[number] = line
            continue
        key, _, stage = " ".join(head.lower().split()).partition(" ")
        key = "S" if key == "s" else key
        if not colon or key not in _KEYS.split(", "):
            if states_misses(line):
                if version < MISSES_VERSION:
                    cause = f"to give misses, make the first line `{FORMAT} {MISSES_VERSION}`"
                    raise _error(number, cause)
                entries.append(ExampleEntry("misses", "", {number: line}))
                continue
            cause = f"expected one of {_KEYS}, then a colon. Indent to continue a line"
            raise _error(number, cause)
        if key not in ("caption", "question") and stage:
            raise _error(number, f"expected a colon after `{key}`")
        if (stage or key == "caption") and stage not in STAGES:
            raise _error(number, f"the stage after `{key}` must be one of {', '.join(STAGES)}")
        entries.append(ExampleEntry(key, stage, {number: value}))
    if version >= MISSES_VERSION:  # before that, `misses` was a name like any other
        for entry in (e for e in entries if e.key in ("vertices", "edges", "S")):
            for number, line in entry.lines.items():
                if states_misses(line):
                    raise _error(number, "`p misses a b` starts its own line, with no indent")
    return entries


def _lines_of(text: str) -> list[str]:
    return re.split(r"\r\n|\r|\n", text.removeprefix("\ufeff"))


def _content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments, with their numbers."""
    numbered = enumerate(_lines_of(text), 1)
    return ((n, line) for n, line in numbered if line.strip()[:1] not in ("", "#"))


def _encoding_of(data: bytes) -> str:
    return "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8"


def _error(line: int, cause: object) -> InputError:
    return InputError(f"line {line}: {cause}")


def _parse_lines(
    entry: ExampleEntry, known: Collection[str]
) -> Iterator[tuple[int, list[str], list[Edge]]]:
    """For each line of an entry: its number, the vertices in it, and its edges or misses."""
    pairs: list[Edge] = []
    for number, line in entry.lines.items():
        try:
            line = with_plain_marks(line, known)
            if ":" in re.sub(r'"(?:[^"\\]|\\.)*"|#.*', "", line):
                raise InputError(
                    "a key starts its own line, and a name with a colon goes in quotes"
                )
            if entry.key == "misses":
                if pairs and not states_misses(line):  # it continues the line above
                    line = f"{quoted(pairs[-1][0])} misses {line}"
                pairs = read_misses(line, known)
                names = [name for pair in pairs for name in pair]
            elif entry.key == "edges":
                names, pairs = read_edges(line, known)
            else:
                names = read_names(line)
        except InputError as error:
            raise _error(number, error) from None
        yield number, names, pairs


def _graph_in(entries: list[ExampleEntry]) -> Example:
    vertices: dict[str, None] = {}
    edges: list[Edge] = []
    misses: list[Edge] = []
    # What `vertices` lists is a name, even if it looks like an arrow's head or holds a long dash.
    listed = (line for e in entries if e.key == "vertices" for line in e.lines.values())
    known = bare_names("\n".join(listed))
    for key in _GRAPH_KEYS:
        for number, names, pairs in (
            w for e in entries if e.key == key for w in _parse_lines(e, known)
        ):
            vertices |= dict.fromkeys(names)
            if key == "misses" and edges:
                both = (edge for edge in edges if edge in pairs or edge[::-1] in pairs)
                raise _error(number, edge_among_misses(*next(both, edges[0])))
            (misses if key == "misses" else edges).extend(pairs)
            if len(vertices) > MOST_VERTICES:
                raise _error(number, f"an example has at most {MOST_VERTICES} vertices")
    return Example(tuple(vertices), other_pairs([*vertices], misses) if misses else distinct(edges))


def _number(entry: ExampleEntry | None, least: int, default: int) -> int:
    if entry is None:
        return default
    digits = " ".join(line.partition("#")[0] for line in entry.lines.values()).strip()
    if not re.fullmatch("[0-9]{1,3}", digits) or int(digits) < least:
        raise _error(entry.number, f"{entry.key} must be a whole number from {least} to 999")
    return int(digits)


def _members(entry: ExampleEntry | None, vertices: tuple[str, ...]) -> tuple[str, ...]:
    members: list[str] = []
    for number, names, _ in _parse_lines(entry, vertices) if entry else ():
        for name in names:
            alike = [v for v in vertices if v.casefold() == name.casefold()]
            name = alike[0] if len(alike) == 1 else name
            if name in members or name not in vertices:
                fault = " twice" if name in members else ", which is not a vertex"
                if name not in members and (
                    near := alike or difflib.get_close_matches(name, vertices)
                ):
                    fault += f". Did you mean {printable(near[0])}?"
                raise _error(number, f"S names {printable(name)}{fault}")
            members.append(name)
    return tuple(members)


def _question(question: ExampleEntry, *answers: ExampleEntry) -> ExampleQuestion:
    if empty := next((e for e in (question, *answers) if not e.prose), None):
        raise _error(empty.number, f"`{empty.key}:` needs some text")
    choices = [entry for entry in answers if entry.key != "why"]
    keys = [entry.key for entry in choices]
    if keys.count("right") != 1 or not 2 <= len(keys) <= _MOST_CHOICES:
        cause = f"a question needs one `right:` line and 1 to {_MOST_CHOICES - 1} `wrong:` lines"
        raise _error(question.number, cause)
    why = " ".join(entry.prose for entry in answers if entry.key == "why")
    texts = tuple(entry.prose for entry in choices)
    return ExampleQuestion(
        question.prose, texts, keys.index("right"), question.stage or STAGES[-1], why
    )


def example_text(example: Example) -> str:
    """The file for an example: `example.text`, with its k, S, lb and graph brought up to date."""
    text = example.text or _TEMPLATE
    before, entries = parse_example(text), _entries_of(text)
    lines = {number: [line] for number, line in enumerate(_lines_of(text.rstrip("\r\n")), 1)}
    words = {
        "k": [str(example.k)],
        "S": [quoted(v) for v in example.S],
        "lb": [str(example.lb)],
        "vertices": [quoted(v) for v in example.vertices],
        "edges": [f"{quoted(u)}-{quoted(v)}" for u, v in example.edges],
    }
    changed = {key for key in words if getattr(before, key) != getattr(example, key)}
    if changed & {"vertices", "edges"}:
        changed |= {"vertices", "edges"}  # either can name a vertex, and so fix the order
    written = {key: _wrapped(f"{key}:", words[key]) for key in words if key in changed}
    if "edges" in written and any(entry.key == "misses" for entry in entries):
        # A graph with no miss left can only be given by its edges.
        written["edges"] = _lines_of_misses(example) or written["edges"]
    for key, new_lines in written.items():
        keys = (key, "misses") if key == "edges" else (key,)
        numbers = [number for entry in entries if entry.key in keys for number in entry.lines]
        for number in numbers:
            lines[number] = list(filter(None, [comment_in(lines[number][0])]))
        lines.setdefault(numbers[0] if numbers else len(lines) + 1, []).extend(new_lines)
    ending = "\r\n" if "\r\n" in text else "\n"
    return "".join(line + ending for group in lines.values() for line in group)


def _lines_of_misses(example: Example) -> list[str]:
    missed: dict[str, list[str]] = {}
    for u, v in other_pairs(example.vertices, example.edges):
        u, v = (v, u) if v in example.S and u not in example.S else (u, v)
        missed.setdefault(u, []).append(quoted(v))
    return [line for u in missed for line in _wrapped(f"{quoted(u)} misses", missed[u])]


def _wrapped(start: str, words: list[str]) -> list[str]:
    lines = [start]
    for word in words:
        if len(lines[-1]) + len(word) >= _WIDTH:
            lines.append(" ")
        lines[-1] += f" {word}"
    return lines
