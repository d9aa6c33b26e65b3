"""The colours as Rich styles and Textual themes, one dark and one light."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rich.style import Style
from textual.color import Color
from textual.theme import Theme

from kplex_explorer.pictures.colours import DARK_COLOURS, LIGHT_COLOURS, Colours
from kplex_explorer.pictures.roles import Role

if TYPE_CHECKING:
    from textual.app import App


_HEAT_LEVELS, _BOLD = 12, Style(bold=True)
_SERIES = ("blue", "orange", "green", "purple", "vermilion", "yellow")
_BOLD_ROLES = (Role.VIOLATOR, Role.MEMBER, Role.PICKED, Role.BRANCH)


@dataclass(frozen=True, eq=False)
class Palette:
    """Rich styles for one theme. Only `selected` has a background."""

    colours: Mapping[str, Style]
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
    communities: tuple[Style, ...]

    def community(self, number: int) -> Style:
        """The style of one of the largest communities, or for -1 of any other."""
        return self.muted if number < 0 else self.communities[number]

    def part(self, pick: int) -> Style:
        return self.parts[pick % len(self.parts)]

    def __getitem__(self, role: Role) -> Style:
        return self.roles[role]


def _theme(name: str, colours: Colours, *, dark: bool) -> Theme:
    return Theme(
        name,
        primary=colours.blue,
        secondary=colours.purple,
        accent=colours.orange,
        warning=colours.orange,
        error=colours.vermilion,
        success=colours.green,
        foreground=colours.text,
        background=colours.background,
        surface=colours.surface,
        panel=colours.panel,
        dark=dark,
        variables={"border-blurred": colours.faint, "footer-key-foreground": colours.blue},
    )


def _heat(colours: Colours) -> tuple[Style, ...]:
    low, middle, high = map(Color.parse, colours.heat)
    half = _HEAT_LEVELS // 2
    ramp = [low.blend(middle, step / half) for step in range(half)]
    ramp += [middle.blend(high, step / (half - 1)) for step in range(half)]
    return tuple(Style(color=colour.hex) for colour in ramp)


def _palette(colours: Colours) -> Palette:
    plain = {name: Style(color=hue) for name, hue in colours.by_name().items()}
    return Palette(
        colours=plain,
        roles={r: plain[r.colour] + _BOLD if r in _BOLD_ROLES else plain[r.colour] for r in Role},
        text=plain["text"],
        muted=plain["muted"],
        accent=plain["blue"] + _BOLD,
        good=plain["green"],
        bad=plain["vermilion"],
        selected=Style(color=colours.background, bgcolor=colours.text, bold=True),
        link=plain["link"],
        faint=plain["faint"],
        heat=_heat(colours),
        series=tuple(plain[name] for name in _SERIES),
        parts=tuple(Style(color=hue, bold=True) for hue in colours.parts),
        communities=tuple(Style(color=hue, bold=True) for hue in colours.communities),
    )


DARK = _theme("kplex-dark", DARK_COLOURS, dark=True)
LIGHT = _theme("kplex-light", LIGHT_COLOURS, dark=False)
DARK_PALETTE = _palette(DARK_COLOURS)
LIGHT_PALETTE = _palette(LIGHT_COLOURS)


def palette_of(app: "App[Any]") -> Palette:
    """The palette that suits the app's current theme, ours or one of Textual's."""
    return DARK_PALETTE if app.current_theme.dark else LIGHT_PALETTE
