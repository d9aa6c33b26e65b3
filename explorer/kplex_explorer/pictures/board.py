"""All that is on show at one moment, for a surface that lays the pictures out itself."""

from dataclasses import dataclass

from kplex_explorer.pictures.answer import AnswerScene
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene


@dataclass(frozen=True)
class StepCaption:
    """What is said under the pictures. The `tinted` phrases wear the colour of `pick`."""

    title: str
    text: str
    hint: str = ""
    tinted: tuple[str, ...] = ()
    pick: int = 0


Picture = (
    ArgumentScene
    | GraphScene
    | AnswerScene
    | IcicleScene
    | ShrinkingScene
    | WhereaboutsScene
    | TableScene
)


@dataclass(frozen=True)
class Board:
    """`main` is what the moment is about, and `beside` what goes with it, chief first."""

    heading: str
    status: str
    saying: StepCaption
    main: Picture | None = None
    beside: tuple[Picture, ...] = ()
