import pytest
from rich.cells import cell_len

from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.palette import DARK, DARK_PALETTE, LIGHT, LIGHT_PALETTE


def luminance(rgb):
    linear = [((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in rgb]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def contrast(style, theme):
    paper = luminance(bytes.fromhex(theme.background[1:]))
    darker, lighter = sorted([luminance(style.color.triplet), paper])
    return (lighter + 0.05) / (darker + 0.05)


def test_roles_differ_without_colour():
    assert len({role.glyph for role in Role}) == len({role.word for role in Role}) == 9
    assert {cell_len(role.glyph) for role in Role} == {1}


@pytest.mark.parametrize(("theme", "palette"), [(DARK, DARK_PALETTE), (LIGHT, LIGHT_PALETTE)])
def test_colours_stand_out_from_the_background(theme, palette):
    for role in Role:
        assert contrast(palette[role], theme) >= (3 if role is Role.REMOVED else 4.4), role
    heat = [contrast(style, theme) for style in palette.heat]
    assert heat == sorted(heat)


@pytest.mark.parametrize(
    ("label", "width", "shown"),
    [
        ("Valjean", 7, "Valjean"),
        ("Valjean", 4, "Val…"),
        ("Valjean", 1, "…"),
        ("Valjean", 0, ""),
        ("東京都庁", 6, "東…庁"),
        ("test.test_urllib", 9, "test…llib"),
        ("[/x]", 9, "[/x]"),
        ("a\nb", 9, "a\\nb"),
        (12, 2, "12"),
    ],
)
def test_clip(label, width, shown):
    assert clip(label, width) == shown
