"""The message of the pane that lists the graph's size at each lb."""

from dataclasses import dataclass

from textual.message import Message


@dataclass
class LevelChosen(Message):
    """The user clicked the row of this lb. None stands for the graph before any reduction."""

    lb: int | None
