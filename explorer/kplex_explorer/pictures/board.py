"""All that is on show at one moment, for a surface that lays the pictures out itself."""

from dataclasses import dataclass


class Scene:
    """The base class of every scene that a board can hold."""


@dataclass(frozen=True)
class StepCaption:
    """The text under the pictures. The `tinted` phrases get the colour of that `pick`."""

    title: str
    text: str
    hint: str = ""
    tinted: tuple[str, ...] = ()
    pick: int = 0


@dataclass(frozen=True)
class Board:
    """The contents of one page: headings, a caption, a `main` picture, and others `beside` it.

    The most important of `beside` comes first.
    """

    heading: str
    status: str
    caption: StepCaption
    main: Scene | None = None
    beside: tuple[Scene, ...] = ()
