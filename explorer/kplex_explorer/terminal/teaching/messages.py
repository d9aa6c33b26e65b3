"""What the teaching screens tell the app."""

from dataclasses import dataclass

from textual.message import Message

from kplex_explorer.inputs.sources import Request


@dataclass
class ExploreRequested(Message):
    """The student wants to open a search in the explorer."""

    request: Request


@dataclass
class PageOpened(Message):
    """The lesson reopens at this place, should the student leave it."""

    place: int
