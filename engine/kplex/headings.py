"""Recognises what a column holds from its heading: an end of the edges, a weight, a time."""

import re
from collections.abc import Iterator

Pair = tuple[int, int]

# What is taken for the weight when none is named.
USUAL_WEIGHTS = ("weight", "value")


def _word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _word_pairs(text: str) -> list[list[str]]:
    return [pair.split("-") for pair in text.split()]


# Enough to mark a row as the header.
_END_NAMES = _word_pairs("""
    source-target from-to src-dst src-dest src-tgt src-trg source-destination origin-destination
    origin-dest sender-receiver sender-recipient caller-callee ego-alter subject-object tail-head
    quelle-ziel von-nach source-cible origen-destino origem-destino bron-doel источник-цель
    起点-终点 start-end
""")
# These only tell the columns apart, once the row is known to be a header.
_COUNTERPARTS = _END_NAMES + _word_pairs(
    "1-2 a-b i-j u-v one-two first-second home-away winner-loser"
)
_LONGEST_NAME = 60
_VERTEX_WORDS = "node|vertex|id|name|label|user"
_AFFIXES = re.compile(rf"^(?:{_VERTEX_WORDS})+|(?:{_VERTEX_WORDS})+$")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_INDEX_NAMES = {"", *_word_set("unnamed0 index idx id row rowid no nr edge edgeid")}
_WEIGHTS = _word_set("""
    weight weights wt w value score count strength tie freq frequency cor corr correlation
    similarity rating amount gewicht poids peso вес 权重
""")
_TIMES = _word_set("time timestamp ts date datetime year month day hour wave datum zeit fecha")
_TRAITS = _word_set("""
    type kind relation relationship predicate sign age gender sex grade degree duration distance
    lat lon lng latitude longitude size colour color modularity comment notes layer depth level rank
    community cluster partition membership
""")
_NOMINEES = _word_set("friend choice nomination nom nominee alter pick freund ami amigo")
_ROLE = re.compile(
    r"(?:node|vertex|name|id|user|person|people|friend|actor|character|author|coauthor|student"
    r"|member|gene|protein|follower|followee|parent|child|employee|manager|ego|alter|caller|callee"
    r"|citing|cited|left|right|first|second|item|group|club|movie|paper|page|link|city|product"
    r"|customer)+s?"
)


def words(name: str) -> list[str]:
    """The words and numbers of a heading in lower case: `homeTeam2` has three."""
    return _WORD.findall(_CAMEL_CASE.sub(" ", name[:_LONGEST_NAME]).casefold())


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name[:_LONGEST_NAME].casefold()))


def named_ends(cells: list[str]) -> Pair | None:
    """The two columns that are called source and target, or the like."""
    if all(map(str.isdigit, cells)):
        return None
    names = [_AFFIXES.sub("", _plain(cell)) for cell in cells]
    for tail, head in _END_NAMES:
        if tail in names and head in names:
            return names.index(tail), names.index(head)
    return None


def paired(cells: list[str]) -> Iterator[Pair]:
    """Columns named alike, as `node1` and `node2` or `home team` and `away team` are.

    The first two of a longer run, such as `V1` to `V3`, are no pair.
    """
    position = {tuple(words(cell)): i for i, cell in reversed(list(enumerate(cells)))}
    for name, tail in sorted(position.items(), key=lambda item: item[1]):
        for at, word in enumerate(name if name != ("1",) else ()):
            third = (*name[:at], {"1": "3", "a": "c"}.get(word, ""), *name[at + 1 :])
            for other in (second for first, second in _COUNTERPARTS if first == word):
                head = position.get((*name[:at], other, *name[at + 1 :]))
                if head is not None and third not in position:
                    yield tail, head


def stem(cell: str) -> str:
    """A heading without its number."""
    return "".join(word for word in words(cell) if not word.isdigit())


def names_role(cell: str) -> bool:
    """Whether a cell says what kind of thing a vertex is, as `person` and `friend` do."""
    return bool(_ROLE.fullmatch(_plain(cell)))


def names_key(cell: str) -> bool:
    """Whether a cell says no more than that its column identifies the row."""
    return bool(cell) and not _AFFIXES.sub("", _plain(cell))


def names_index(cell: str) -> bool:
    """Whether a heading is that of a column which numbers the rows."""
    return _plain(cell) in _INDEX_NAMES


def names_nominee(cell: str) -> bool:
    """Whether a heading is that of a person named in a survey, as `friend 2` is."""
    return not _NOMINEES.isdisjoint(words(cell)) and not names_value(cell)


def names_weight(cell: str) -> bool:
    return not _WEIGHTS.isdisjoint(words(cell)[-1:])


def names_time(cell: str) -> bool:
    return not _TIMES.isdisjoint(words(cell)[-1:])


def names_value(cell: str) -> bool:
    """Whether a cell names something that is said about a tie or a vertex."""
    last = [word for word in words(cell) if not word.isdigit()][-1:]
    return any(word in known for word in last for known in (_WEIGHTS, _TIMES, _TRAITS))
