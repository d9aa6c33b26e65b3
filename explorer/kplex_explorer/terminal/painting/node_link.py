"""Paints a small graph as nodes, links and labels."""

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from kplex_explorer.pictures.arrays import Ints
from kplex_explorer.pictures.node_link import LinkKind, NodeLinkPicture
from kplex_explorer.pictures.roles import MISS, ROLE_RANK, Role
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.painting.canvas import DOTS_PER_CELL, Canvas, Cell
from kplex_explorer.terminal.painting.captions import wrap, write_lines
from kplex_explorer.terminal.painting.marks import ClickableCanvas, role_keys, style_of
from kplex_explorer.terminal.palette import Palette

# Other text as near as the label's own glyph makes it unclear whose label it is.
# That is as bad as hiding this many cells of line.
_AMBIGUITY = 8


# Cells for a label that does not fit in full. Enough for any number below ten million.
_SHORT_LABEL = 7
_LINK = "⠤"
_CROSS_DISTANCE = 2.6


def field_height(width: int, height: int) -> int:
    """How many rows the drawing gets. Those for captions are always kept, so that nothing jumps."""
    return height - 1 - _caption_rows(width, height)


def _caption_rows(width: int, height: int) -> int:
    if height < 12:
        return 2 * (height >= 9)
    return 4 if height >= 22 else 3 if width < 70 or height >= 15 else 2


def paint_links(
    links: NodeLinkPicture, cells: Ints, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """Draws each vertex at its cell, then the captions, and a legend in the last row."""
    top = field_height(width, height)
    field = ClickableCanvas(Canvas(width, top))
    _draw_lines(field.canvas, links, cells, palette)
    _draw_misses(field.canvas, links, cells, palette)
    _draw_vertices(field, links, cells, palette)
    targets = {cell: vertex for cell, vertex in field.targets.items() if cell[1] < top}
    picture = ClickableCanvas(Canvas(width, height), targets)
    picture.canvas.paste(0, 0, field.canvas)

    rows = _caption_rows(width, height)
    needed = min(len(wrap(links.neighbours, width - 2, rows)), rows // 2)
    misses = wrap(links.misses, width - 2, rows - needed)
    neighbours = wrap(links.neighbours, width - 2, rows - len(misses))
    y = height - 1 - len(misses) - len(neighbours)
    for sign, style, lines in ((MISS, palette.bad, misses), (_LINK, palette.text, neighbours)):
        picture.canvas.write(0, y, sign * bool(lines), style)
        y = write_lines(picture, 2, y, lines, style, palette.text)
    if links.subject is None and rows and links.vertices:
        hint = "Select a vertex to see whom it misses."
        picture.canvas.write(0, height - 2, hint * (len(hint) <= width), palette.muted)

    starred = [Role.BEST for drawn in links.vertices if drawn.is_best]
    picture.canvas.legend(
        height - 1, role_keys([*(d.role for d in links.vertices), *starred], palette)
    )
    return picture


def _draw_lines(canvas: Canvas, links: NodeLinkPicture, cells: Ints, palette: Palette) -> None:
    has_members = any(drawn.role is Role.MEMBER for drawn in links.vertices)
    styles = {
        LinkKind.RECEDED: palette.faint,
        LinkKind.PLAIN: palette.link,
        LinkKind.INNER: palette[Role.MEMBER if has_members else Role.BEST],
        LinkKind.BRIGHT: palette.text,
    }
    dots = cells * DOTS_PER_CELL + [0, 2]
    for kind, style in styles.items():
        if (these := links.kinds == kind).any():
            if kind is LinkKind.BRIGHT:
                canvas.dots[:] = 0  # so that no stray dot is lit along with a bright line
            starts, ends = dots[links.tails[these]], dots[links.heads[these]]
            every = 4 if kind is LinkKind.RECEDED else 1
            canvas.lines(starts, ends, Style(color=style.color), every=every)


def _draw_misses(canvas: Canvas, links: NodeLinkPicture, cells: Ints, palette: Palette) -> None:
    """Dashed lines, each of which ends in a cross just short of the vertex that is missed."""
    dots, crosses = cells * DOTS_PER_CELL + [0, 2], {}
    for head in links.heads[links.kinds == LinkKind.MISS].tolist():
        drawn = links.vertices[head]
        style = palette.bad if drawn.part is None else style_of(drawn, palette)
        canvas.lines(dots[[head]], dots[links.subject, None], style, dash=3)
        back = cells[links.subject] - cells[head]
        # A cell is twice as high as it is wide.
        share = min(_CROSS_DISTANCE / max(np.hypot(*(back * [1, 2])), 1), 0.5)
        crosses[tuple(np.rint(cells[head] + share * back).astype(int).tolist())] = style
    for (x, y), style in crosses.items():
        canvas.write(x, y, MISS, style)


def _draw_vertices(
    picture: ClickableCanvas, links: NodeLinkPicture, cells: Ints, palette: Palette
) -> None:
    """Draws every glyph, then the labels that fit."""
    canvas, vertices, spots = picture.canvas, links.vertices, cells.tolist()
    # A near miss still counts as a click on the vertex.
    for dx, dy in [(0, -1), (0, 1), (-1, 0), (1, 0), (0, 0)]:
        near = zip(vertices, spots, strict=True)
        picture.targets.update({(x + dx, y + dy): drawn.label for drawn, (x, y) in near})
    styles, ends = [], []
    for i, (drawn, (x, y)) in enumerate(zip(vertices, spots, strict=True)):
        styles.append(palette.selected if i == links.subject else style_of(drawn, palette))
        end = canvas.write(x, y, drawn.role.glyph, styles[-1])
        if drawn.is_best and drawn.role is not Role.BEST:
            end = canvas.write(end, y, Role.BEST.glyph, palette[Role.BEST])
        ends.append(end)

    involved = {links.subject, *links.heads[links.kinds >= LinkKind.BRIGHT].tolist()}
    degrees = np.bincount(
        np.concatenate([links.tails, links.heads]), minlength=len(vertices)
    ).tolist()
    by_importance = sorted(
        range(len(vertices)),
        key=lambda i: (
            i != links.subject,
            i not in involved,
            ROLE_RANK[vertices[i].role],
            -degrees[i],
        ),
    )
    # Labels hide links, so they get a limited share of the pane, and bystanders' a smaller one.
    area, used = canvas.width * canvas.height, 0
    for i in by_importance:
        is_bystander = i not in involved and vertices[i].role in (Role.OTHER, Role.REMOVED)
        if used > area // (10 if is_bystander else 5):
            break
        longest = max(canvas.width // (2 if i == links.subject else 5), _SHORT_LABEL)
        for text in dict.fromkeys(
            clip(vertices[i].label, most) for most in (longest, _SHORT_LABEL)
        ):
            if spot := label_spot(canvas, spots[i][0], spots[i][1], ends[i], cell_len(text)):
                picture.name(*spot, text, styles[i], vertices[i].label)
                used += cell_len(text)
                break


def label_spot(canvas: Canvas, x: int, y: int, end: int, length: int) -> Cell | None:
    """The best start for a label of the glyphs from column `x` up to `end`, if it fits at all."""
    options: list[tuple[int, Cell]] = []

    def consider(start: int, row: int, ambiguous: bool) -> None:
        hidden = length - canvas.dots[row, start : start + length].tolist().count(0)
        options.append((hidden + _AMBIGUITY * ambiguous, (start, row)))

    for gap in (1, 0):
        right, left = end + gap, x - gap - length
        for start, beyond, further in (
            (right, right + length, right + length + 1),
            (left, left - 1, left - 2),
        ):
            if canvas.is_free(start, y, length, gap) and not _has_text(canvas, beyond, y):
                consider(start, y, gap > 0 and _has_text(canvas, further, y))
    start = min(max(x - length // 2, 0), canvas.width - length)
    for step in (-1, 1):
        if canvas.is_free(start, y + step, length, margin=1):
            consider(start, y + step, not canvas.is_free(start, y + step, length, margin=2))
    return min(options, key=lambda option: option[0])[1] if options else None


def _has_text(canvas: Canvas, x: int, y: int) -> bool:
    return 0 <= x < canvas.width and bool(canvas.written[y, x])
