"""All that is on show at one moment, for a surface that lays the pictures out itself."""

from dataclasses import dataclass

from kplex_explorer.pictures.answer import AnswerScene
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.icicle import Icicle
from kplex_explorer.pictures.levels import LevelsScene
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.pictures.table import Table
from kplex_explorer.pictures.whereabouts import Census


@dataclass(frozen=True)
class Saying:
    """What is said under the pictures. The `tinted` phrases wear the colour of `pick`."""

    title: str
    text: str
    hint: str = ""
    tinted: tuple[str, ...] = ()
    pick: int = 0


Picture = PartitionScene | Scene | AnswerScene | Icicle | LevelsScene | Census | Table


@dataclass(frozen=True)
class Board:
    """`main` is what the moment is about, and `beside` what goes with it, chief first."""

    heading: str
    status: str
    saying: Saying
    main: Picture | None = None
    beside: tuple[Picture, ...] = ()
