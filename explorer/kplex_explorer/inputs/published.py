"""Real graphs that their publishers offer, and where they are kept once fetched."""

import os
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.samples import SampleGraph

FOLDER_VARIABLE = "KPLEX_GRAPHS"


@dataclass(frozen=True)
class PublishedGraph:
    """A graph that `kplex get` can download from `address`. It then serves as a sample.

    A download must have `vertices` and `edges`. `shows` describes it, and `source` credits it.
    `second_address` is that of a public copy, for when the first fails.
    """

    name: str
    address: str
    vertices: int
    edges: int
    k: int
    shows: str
    source: str
    second_address: str | None = None

    @property
    def addresses(self) -> list[str]:
        """Where to download it from, in the order to try."""
        return [each for each in (self.address, self.second_address) if each]

    @property
    def path(self) -> Path:
        return graphs_folder() / (self.name + PurePosixPath(self.address).suffix)

    @property
    def is_fetched(self) -> bool:
        return os.path.isfile(self.path)

    def as_sample(self) -> SampleGraph:
        return SampleGraph(self.name, self.path, self.k, self.shows, self.source)


def host_of(address: str) -> str:
    return urlsplit(address).netloc


def graphs_folder() -> Path:
    """The folder for downloaded graphs: $KPLEX_GRAPHS, or else one in the user's cache."""
    from platformdirs import user_cache_path

    chosen = os.environ.get(FOLDER_VARIABLE)
    return Path(chosen) if chosen else user_cache_path("kplex", appauthor=False) / "graphs"


def all_published() -> list[PublishedGraph]:
    return [PublishedGraph(name, **fields) for name, fields in read_text("published").items()]


def find_published(name: str) -> PublishedGraph | None:
    return next((each for each in all_published() if each.name == name), None)


def fetched_samples() -> list[SampleGraph]:
    return [each.as_sample() for each in all_published() if each.is_fetched]
