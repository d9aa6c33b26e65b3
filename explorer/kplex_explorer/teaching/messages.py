"""What the teaching screens ask of the app."""

from dataclasses import dataclass

from textual.message import Message

from kplex_explorer.sources import Request


@dataclass
class ExploreRequested(Message):
    """The student wants to open a search in the explorer."""

    request: Request
