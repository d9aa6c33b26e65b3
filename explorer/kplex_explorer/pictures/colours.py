"""The colours of every surface. Hues follow Okabe and Ito."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Colours:
    """One theme's colours as hex strings.

    `heat` runs from sparse to dense on a map, `parts` tell a node's picks apart, and
    `communities` a graph's largest communities.
    """

    background: str
    surface: str
    panel: str
    text: str
    muted: str
    link: str
    faint: str
    blue: str
    orange: str
    green: str
    yellow: str
    purple: str
    vermilion: str
    heat: tuple[str, str, str]
    parts: tuple[str, ...]
    communities: tuple[str, ...]

    def by_name(self) -> dict[str, str]:
        """Each single colour by the name of its field, which is how scenes refer to it."""
        return {name: value for name, value in vars(self).items() if isinstance(value, str)}


DARK_COLOURS = Colours(
    background="#11151c",
    surface="#171c26",
    panel="#232b3a",
    text="#dfe5ee",
    muted="#8d99ad",
    link="#62738f",
    faint="#454f61",
    blue="#56b4e9",
    orange="#f0a81c",
    green="#2cc79a",
    yellow="#f0e442",
    purple="#dd8fbb",
    vermilion="#f2703a",
    heat=("#182a44", "#2f8fcb", "#e2f5ff"),
    parts=("#2cc79a", "#f0e442", "#a99bff", "#ff8f70", "#5fe0e8", "#b5d86a"),
    communities=(
        *("#56b4e9", "#f28e6b", "#2cc79a", "#dd8fbb"),
        *("#d9cf5a", "#a99bff", "#5fe0e8", "#9cc75a"),
    ),
)
LIGHT_COLOURS = Colours(
    background="#fbfaf7",
    surface="#f3f1ec",
    panel="#e2e0d9",
    text="#1d2430",
    muted="#5d6879",
    link="#7886a0",
    faint="#b4b9c2",
    blue="#0069a6",
    orange="#a86400",
    green="#007a59",
    yellow="#7d7000",
    purple="#a8447f",
    vermilion="#c03d00",
    heat=("#dbe9f4", "#3f9bd3", "#062a4d"),
    parts=("#007a59", "#7d7000", "#5b47c9", "#c03d00", "#00747f", "#4d7a00"),
    communities=(
        *("#1f7fc0", "#d2572b", "#0c9470", "#bb5592"),
        *("#9a8a00", "#735fd8", "#0e97a3", "#5f8f12"),
    ),
)
