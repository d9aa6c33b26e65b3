"""The inks as styles and themes for the terminal. Shape repeats whatever colour says."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rich.style import Style
from textual.color import Color
from textual.theme import Theme

from kplex_explorer.pictures.colours import DARK_INKS, LIGHT_INKS, Colours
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
    parts: tuple[Style, ...]

    def part(self, pick: int) -> Style:
        return self.parts[pick % len(self.parts)]

    def __getitem__(self, role: Role) -> Style:
        return self.roles[role]


_HEAT_LEVELS = 12


def _theme(name: str, inks: Colours, *, dark: bool) -> Theme:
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


def _heat(inks: Colours) -> tuple[Style, ...]:
    low, middle, high = map(Color.parse, inks.heat)
    half = _HEAT_LEVELS // 2
    colours = [low.blend(middle, step / half) for step in range(half)]
    colours += [middle.blend(high, step / (half - 1)) for step in range(half)]
    return tuple(Style(color=colour.hex) for colour in colours)


def _palette(inks: Colours) -> Palette:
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
        parts=tuple(Style(color=hue, bold=True) for hue in inks.parts),
    )


DARK = _theme("kplex-dark", DARK_INKS, dark=True)
LIGHT = _theme("kplex-light", LIGHT_INKS, dark=False)
DARK_PALETTE = _palette(DARK_INKS)
LIGHT_PALETTE = _palette(LIGHT_INKS)


def palette_of(app: "App[Any]") -> Palette:
    """The palette that suits the app's current theme, ours or one of Textual's."""
    return DARK_PALETTE if app.current_theme.dark else LIGHT_PALETTE
