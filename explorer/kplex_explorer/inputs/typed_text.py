"""Parses what people type: edges such as `a-b "New York"-d`, misses, names and numbers."""

import csv
import json
import math
import re
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, pairwise

from kplex.errors import InputError
from kplex.text import printable

Edge = tuple[str, str]

_BARE = r'[^\s,;"#\-–]+'
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_TOKEN = re.compile(rf'({_BARE}|{_QUOTED})|([-–]+)|(")|#.*|[\s,;]')
_CURLY = r'[“„][^“”"\n]*[”“]|‘[^‘’"\n]*’'
_PIECE = re.compile(rf"{_QUOTED}|#.*|({_CURLY})|((?:(?!(?<=[>—―−→←↔])[“„‘]){_BARE[:-1]})+)")
_OTHER_DASH = re.compile(r"<?[—―−→←↔]+>?")


def bare_names(text: str) -> set[str]:
    """The names in a list that need no quotes, taken letter for letter."""
    return {piece[0] for piece in _PIECE.finditer(text) if re.fullmatch(_BARE, piece[0])}


def with_plain_marks(text: str, names: Collection[str] = ()) -> str:
    """Text with dashes for its arrows and long dashes, and straight quotes for its curly ones.

    Comments, quoted names and the words in `names` stay as they are.
    """

    def plain(piece: re.Match[str]) -> str:
        curly, word = piece.groups()
        if piece[0] in names or not (curly or word):
            return piece[0]
        if curly:
            return json.dumps(curly[1:-1], ensure_ascii=False)
        if word.startswith(("“", "„")):
            raise InputError("a quotation mark is not closed")
        if text.endswith(("-", "–"), 0, piece.start()):
            word = word.removeprefix(">")
        if text.startswith(("-", "–"), piece.end()):
            word = word.removesuffix("<")
        return _OTHER_DASH.sub("-", word)

    return _PIECE.sub(plain, text)


def quoted(label: str) -> str:
    """A label as it must be typed among edges: bare if it can be, else as a JSON string."""
    has_marks = re.search(r"[:—―−→←↔]|^[>“„‘]|<$", label) or label.lower() == "misses"
    if re.fullmatch(_BARE, label) and label.isprintable() and not has_marks:
        return label
    return json.dumps(label, ensure_ascii=not label.isprintable())


def comment_in(line: str) -> str:
    """The line's comment from its #, or "". A # inside quotes starts none."""
    return next((token[0] for token in _TOKEN.finditer(line) if token[0].startswith("#")), "")


def _read_chains(text: str) -> list[list[str]]:
    """Split text into runs of names joined by dashes: `a-b-c d` gives [[a, b, c], [d]]."""
    chains: list[list[str]] = []
    is_joining = False
    for token in _TOKEN.finditer(text):
        word, dash, stray_quote = token.groups()
        if stray_quote:
            raise InputError("a quotation mark is not closed")
        if is_joining and not word and (token[0] == "\n" or not token[0].isspace()):
            break
        if dash and not chains:
            raise InputError("an edge needs a vertex before its dash, as in a-b")
        if word and is_joining:
            chains[-1].append(_unquoted(word))
        elif word:
            chains.append([_unquoted(word)])
        is_joining = bool(dash) or (is_joining and not word)
    if is_joining:
        raise InputError(f"{printable(quoted(chains[-1][-1]))}- needs its other end, as in a-b")
    return chains


def read_names(text: str) -> list[str]:
    chains = _read_chains(text)
    if joined := next((chain for chain in chains if len(chain) > 1), None):
        raise InputError(f'a name with a dash goes in quotes: "{printable("-".join(joined))}"')
    return [name for (name,) in chains]


def read_edges(text: str, names: Collection[str] = ()) -> tuple[list[str], list[Edge]]:
    """Parse text such as `a-b-c d` into every vertex that it names, and its edges.

    Arrows and long dashes join like dashes, except within the known `names`.
    """
    chains = _read_chains(with_plain_marks(text, names))
    edges = [edge for chain in chains for edge in pairwise(chain)]
    for u, v in edges:
        if u == v:
            raise InputError(f"{printable(quoted(u))} cannot be joined to itself")
    return [name for chain in chains for name in chain], edges


def _split_at_misses(text: str) -> list[str]:
    """The text around each word `misses` that is not in quotes, a comment or an edge."""
    pieces, start = [], 0
    for token in _TOKEN.finditer(text):
        if token[0].lower() == "misses":
            before, after = text[: token.start()].rstrip(" \t"), text[token.end() :].lstrip(" \t")
            if not (before.endswith(("-", "–")) or after.startswith(("-", "–"))):
                pieces.append(text[start : token.start()])
                start = token.end()
    return [*pieces, text[start:]]


def states_misses(text: str) -> bool:
    """Whether the text has the word `misses`, other than as a vertex's name."""
    return len(_split_at_misses(text)) > 1


def read_misses(text: str, names: Collection[str] = ()) -> list[Edge]:
    """Parse text such as `p misses a b, q misses c` into its pairs that are not adjacent."""
    runs: list[list[str]] = []
    for piece in _split_at_misses(with_plain_marks(text, names)):
        chains = _read_chains(piece)
        if edge := next((chain for chain in chains if len(chain) > 1), None):
            raise InputError(edge_among_misses(edge[0], edge[1]))
        runs.append([name for (name,) in chains])
    if len(runs[0]) != 1:
        raise InputError("one vertex goes before `misses`, as in p misses a b")
    misses: list[Edge] = []
    for number, (before, after) in enumerate(pairwise(runs), 2):
        # Unless this is the last run, its last name starts the next statement.
        vertex, missed = before[-1], after if number == len(runs) else after[:-1]
        if not missed:
            raise InputError(f"say whom {printable(quoted(vertex))} misses, as in p misses a b")
        if vertex in missed:
            raise InputError(f"{printable(quoted(vertex))} cannot miss itself")
        misses += [(vertex, other) for other in missed]
    return misses


def edge_among_misses(u: str, v: str) -> str:
    """Why the edge u-v is refused in a text that states misses."""
    edge = printable(f"{quoted(u)}-{quoted(v)}")
    return f"{edge} is an edge. Give edges or misses, not both: misses leave all other pairs joined"


def other_pairs(vertices: Sequence[str], pairs: Iterable[Edge]) -> tuple[Edge, ...]:
    """Each pair of vertices not among `pairs`: the edges for some misses, or the reverse."""
    given = set(map(frozenset, pairs))
    return tuple(pair for pair in combinations(vertices, 2) if frozenset(pair) not in given)


def distinct(edges: Iterable[Edge]) -> tuple[Edge, ...]:
    """The edges without repeats, in order. a-b and b-a are the same edge."""
    first: dict[frozenset[str], Edge] = {}
    for edge in edges:
        first.setdefault(frozenset(edge), edge)
    return tuple(first.values())


def _unquoted(word: str) -> str:
    if not word.startswith('"'):
        return word
    try:
        label: str = json.loads(word, strict=False)
        label.encode()
    except ValueError:
        raise InputError(f"{printable(word)} has a bad escape; write a backslash twice") from None
    return label


def split_names(text: str) -> list[str]:
    """Split names at commas, as a row of CSV, so that a name in double quotes may hold one."""
    try:
        rows = list(csv.reader([text], skipinitialspace=True, strict=True))
    except csv.Error:
        advice = 'put a name that holds a comma in double quotes, as in a,"b, c"'
        raise InputError(f"cannot split {text!r}: {advice}") from None
    return [name.strip() for name in rows[0]]


def finite_number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"must be a number, such as 2 or 0.5, not {text!r}")
    return number
