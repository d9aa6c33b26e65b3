"""One question, the three ways to answer it, and the judging of an answer."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from fractions import Fraction
from string import ascii_lowercase, digits

from kplex.explain.node_facts import Vertex, Vertices
from kplex.text import listed, named
from kplex_explorer.pictures.text import clip

MOST_CHOICES = 5
NEIGHBOURS = "You marked its neighbours. A miss is a vertex to which it has no edge."
_WIDEST_NAME = 10
_NUMBER = re.compile(r"\d{1,9}(/0*[1-9]\d{0,8})?|\d{0,9}\.\d{1,9}")

Answer = int | frozenset[int] | Fraction
"""The place of a choice, the places of the marked vertices, or a number."""


class AnswerKind(Enum):
    """How a question is answered: by choosing one, marking vertices or typing a number."""

    CHOOSE, MARK, NUMBER = range(3)


@dataclass(frozen=True)
class Judgement:
    """Whether an answer is right, with the arithmetic that gives the right one.

    `slip` names the mistake that a wrong answer looks like, or else where it differs. It may be
    empty.
    """

    is_right: bool
    slip: str
    arithmetic: str


@dataclass(frozen=True)
class Question:
    """A prompt with its right answer. Make one with `choosing`, `marking` or `typing`.

    `right` holds the place in `choices` of every choice that is accepted, or of every vertex that
    must be marked. With `any_of`, any so many of those will do, and `too_few` or `too_many` is said
    of another number. `value` is the number to type.

    `arithmetic` explains the answer. `slips` pairs wrong answers with their likely cause, the
    likeliest first. `tie_break` says which of several right choices the next step builds on.
    """

    prompt: str
    choices: tuple[str, ...]
    right: frozenset[int]
    arithmetic: str
    kind: AnswerKind = AnswerKind.CHOOSE
    slips: tuple[tuple[Answer, str], ...] = ()
    value: Fraction = Fraction(0)
    vertices: Vertices = ()
    any_of: int | None = None
    too_few: str = ""
    too_many: str = ""
    tie_break: str = ""

    @property
    def explanation(self) -> str:
        """All that is said once the question is answered."""
        return f"{self.arithmetic} {self.tie_break}".rstrip()

    @property
    def solution(self) -> Answer:
        """One right answer."""
        if self.kind is AnswerKind.MARK:
            return frozenset(sorted(self.right)[: self.any_of])
        return self.value if self.kind is AnswerKind.NUMBER else min(self.right)

    @property
    def choice_keys(self) -> str:
        """The key shown for each choice.

        These are digits, since letters look like vertices. Choices that are numbers get letters.
        """
        count = len(self.choices)
        needs_letters = count >= len(digits) or all(map(_NUMBER.fullmatch, self.choices))
        return (ascii_lowercase if needs_letters else digits[1:])[:count]

    def choice_for(self, key: str) -> int | None:
        """The place of the choice that a key picks.

        a, b, c… count the choices too, unless another choice ends in a vertex of that name.
        """
        if key in tuple(self.choice_keys):
            return self.choice_keys.index(key)
        if key not in tuple(ascii_lowercase[: len(self.choices)]):
            return None
        place = ascii_lowercase.index(key)
        others = self.choices[:place] + self.choices[place + 1 :]
        return None if any(re.search(rf"(^|[ (]){key}\)?$", each) for each in others) else place

    def judge(self, answer: Answer) -> Judgement:
        if self._accepts(answer):
            return Judgement(True, "", self.explanation)
        causes = (cause for wrong, cause in self.slips if _is_same(answer, wrong))
        return Judgement(False, next(causes, "") or self._difference(answer), self.explanation)

    def as_choices(self) -> "Question":
        """Turns a number to type into a choice, among what the usual slips would give."""
        causes = {shown(self.value): ""}
        for wrong, cause in (*self.slips, (self.value + 1, ""), (self.value + 2, "")):
            if not isinstance(wrong, frozenset) and len(causes) < MOST_CHOICES - 1:
                causes.setdefault(shown(wrong), cause)
        choices = tuple(sorted(causes, key=float))
        right = frozenset([choices.index(shown(self.value))])
        slips = tuple(enumerate(causes[choice] for choice in choices))
        return replace(self, kind=AnswerKind.CHOOSE, choices=choices, right=right, slips=slips)

    def _accepts(self, answer: Answer) -> bool:
        if self.kind is AnswerKind.NUMBER:
            return _is_same(answer, self.value)
        if self.kind is AnswerKind.CHOOSE:
            return answer in self.right
        wanted = len(self.right) if self.any_of is None else self.any_of
        return isinstance(answer, frozenset) and answer <= self.right and len(answer) == wanted

    def _difference(self, answer: Answer) -> str:
        if not isinstance(answer, frozenset):
            return ""
        if self.any_of is not None and answer <= self.right:
            return self.too_few if len(answer) < self.any_of else self.too_many
        lacking = self.right - answer if self.any_of is None else ()
        return " ".join(
            words.format(listed([self.vertices[place] for place in sorted(places)]))
            for words, places in (
                ("Wrongly marked: {}.", answer - self.right),
                ("Not marked: {}.", lacking),
            )
            if places
        )


def choosing(
    prompt: str,
    choices: Sequence[str],
    right: Iterable[int],
    arithmetic: str,
    slips: Iterable[tuple[int, str]] = (),
) -> Question:
    """A question with several choices. `right` holds the places of those accepted."""
    return Question(prompt, tuple(choices), frozenset(right), arithmetic, slips=tuple(slips))


def yes_or_no(prompt: str, words: tuple[str, str], is_yes: bool, why: str, slip: str) -> Question:
    """A question with two choices, whose `words` are for yes and then for no."""
    return choosing(prompt, words, [int(not is_yes)], why, [(int(is_yes), slip)])


def marking(
    prompt: str,
    among: Sequence[Vertex],
    right: Iterable[Vertex],
    arithmetic: str,
    slips: Iterable[tuple[Iterable[Vertex], str]] = (),
) -> Question:
    """A question that is answered by marking the vertices `right` out of `among`."""

    def places(vertices: Iterable[Vertex]) -> frozenset[int]:
        return frozenset(map(among.index, vertices))

    causes = tuple((places(wrong), cause) for wrong, cause in slips)
    names = tuple(map(short, among))
    return Question(
        prompt, names, places(right), arithmetic, AnswerKind.MARK, causes, vertices=tuple(among)
    )


def typing(
    prompt: str,
    value: Fraction | int,
    arithmetic: str,
    slips: Iterable[tuple[Fraction | int, str]] = (),
) -> Question:
    """A question that is answered by typing the number `value`."""
    causes = tuple((Fraction(wrong), cause) for wrong, cause in slips if wrong >= 0)
    return Question(prompt, (), frozenset(), arithmetic, AnswerKind.NUMBER, causes, Fraction(value))


def number_in(text: str) -> Fraction | None:
    """What was typed, if it is a number such as 2, 1.5 or 3/2."""
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def shown(number: Fraction | int) -> str:
    """A number as text, with at most two decimals."""
    return str(number) if number == int(number) else f"{float(number):.2f}".rstrip("0")


def short(vertex: Vertex) -> str:
    """A vertex's name, clipped to fit a choice."""
    return clip(named(vertex), _WIDEST_NAME)


def _is_same(answer: Answer, other: Answer) -> bool:
    """Whether two answers agree. A ratio such as 5/3 may be typed as 1.7, 1.66 or 1.67."""
    if isinstance(answer, Fraction) and isinstance(other, Fraction) and other.denominator > 1:
        is_rounded = (answer * 10).denominator == 1 and abs(answer - other) <= Fraction(1, 20)
        return is_rounded or abs(answer - other) < Fraction(1, 100)
    return answer == other
