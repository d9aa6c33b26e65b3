"""The table of upper bounds (DisePUB, PUB, COL): each one's name, kernel code and wording."""

from dataclasses import dataclass

from kplex.kernel import codes


@dataclass(frozen=True)
class Bound:
    """One way to bound how many candidates can join S. `name` is the option, `title` is shown."""

    name: str
    title: str
    code: int
    """What `kernel.bounds.pick_parts` knows it by."""
    method: str
    """How to work it out by hand."""
    choice: str = ""
    """Why a member's part is the next pick; may use {size}, {cost} and {dise}."""
    opening: str = ""
    """What to say before the picks, if they do not come from Π′; may use {k}."""
    addition: str = ""
    """The line of pseudocode that replaces the paper's choice of a part."""


BOUNDS = {
    bound.name: bound
    for bound in (
        Bound(
            "dise",
            "DisePUB",
            codes.DISE,
            method="Take the part of greatest dise, remove its candidates from the other parts, "
            "and repeat. A tie goes to the larger cost, then to the earlier member of S.",
            choice="Its dise, {size}/{cost} = {dise:.3g}, is the best on offer.",
        ),
        Bound(
            "pub",
            "PUB",
            codes.PUB,
            method="Take the parts in the order of S, each without the candidates already taken.",
            choice="It is next in the order of S.",
            addition="PUB: take the parts in the order of S instead",
        ),
        Bound(
            "col",
            "COL",
            codes.COL,
            method="Split C into independent sets. At most k vertices of each can join.",
            opening="COL splits C into independent sets, and at most {k} of each set can join.",
            addition="COL: take independent sets instead",
        ),
    )
}
