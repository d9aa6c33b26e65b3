"""Colours and glyphs. Hues follow Okabe and Ito, and shape repeats whatever colour says."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rich.style import Style
from textual.color import Color
from textual.theme import Theme

from kplex_explorer.pictures.roles import Role

if TYPE_CHECKING:
    from textual.app import App


@dataclass(frozen=True, eq=False)
class Palette:
    """Rich styles for one theme. Only `selected` has a background."""

    roles: Mapping[Role, Style]
    text: Style
    muted: Style
    accent: Style
    good: Style
    bad: Style
    selected: Style
    link: Style
    faint: Style
    heat: tuple[Style, ...]
    """From sparse to dense, steadily further from the background in brightness."""
    series: tuple[Style, ...]

    def __getitem__(self, role: Role) -> Style:
        return self.roles[role]


@dataclass(frozen=True)
class _Inks:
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


_DARK_INKS = _Inks(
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
)
_LIGHT_INKS = _Inks(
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
)
_HEAT_LEVELS = 12


def _theme(name: str, inks: _Inks, *, dark: bool) -> Theme:
    return Theme(
        name,
        primary=inks.blue,
        secondary=inks.purple,
        accent=inks.orange,
        warning=inks.orange,
        error=inks.vermilion,
        success=inks.green,
        foreground=inks.text,
        background=inks.background,
        surface=inks.surface,
        panel=inks.panel,
        dark=dark,
        variables={"border-blurred": inks.faint, "footer-key-foreground": inks.blue},
    )


def _heat(inks: _Inks) -> tuple[Style, ...]:
    low, middle, high = map(Color.parse, inks.heat)
    half = _HEAT_LEVELS // 2
    colours = [low.blend(middle, step / half) for step in range(half)]
    colours += [middle.blend(high, step / (half - 1)) for step in range(half)]
    return tuple(Style(color=colour.hex) for colour in colours)


def _palette(inks: _Inks) -> Palette:
    hues = (inks.blue, inks.orange, inks.green, inks.purple, inks.vermilion, inks.yellow)
    return Palette(
        roles={
            Role.VIOLATOR: Style(color=inks.vermilion, bold=True),
            Role.MEMBER: Style(color=inks.orange, bold=True),
            Role.PICKED: Style(color=inks.green, bold=True),
            Role.BRANCH: Style(color=inks.purple, bold=True),
            Role.CANDIDATE: Style(color=inks.blue),
            Role.BEST: Style(color=inks.yellow),
            Role.DROPPED: Style(color=inks.muted),
            Role.OTHER: Style(color=inks.text),
            Role.REMOVED: Style(color=inks.link),
        },
        text=Style(color=inks.text),
        muted=Style(color=inks.muted),
        accent=Style(color=inks.blue, bold=True),
        good=Style(color=inks.green),
        bad=Style(color=inks.vermilion),
        selected=Style(color=inks.background, bgcolor=inks.text, bold=True),
        link=Style(color=inks.link),
        faint=Style(color=inks.faint),
        heat=_heat(inks),
        series=tuple(Style(color=hue) for hue in hues),
    )


DARK = _theme("kplex-dark", _DARK_INKS, dark=True)
LIGHT = _theme("kplex-light", _LIGHT_INKS, dark=False)
DARK_PALETTE = _palette(_DARK_INKS)
LIGHT_PALETTE = _palette(_LIGHT_INKS)


def palette_of(app: "App[Any]") -> Palette:
    """The palette that suits the app's current theme, ours or one of Textual's."""
    return DARK_PALETTE if app.current_theme.dark else LIGHT_PALETTE
