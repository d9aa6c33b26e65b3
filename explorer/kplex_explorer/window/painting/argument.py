"""Paints the argument: each member's part as a region that reaches the candidates it misses."""

from collections.abc import Iterator

from kplex.explain.node_facts import Part, Vertex
from kplex.text import listed, named, ordinal
from kplex_explorer.pictures.argument import (
    ArgumentMark,
    ArgumentRow,
    ArgumentScene,
    centre_of,
    row_name,
)
from kplex_explorer.pictures.argument_regions import arrange
from kplex_explorer.window.painting import marks, svg
from kplex_explorer.window.painting.captions import Key, keys_of, legend
from kplex_explorer.window.painting.partitions import paint_partitions, partitions_height
from kplex_explorer.window.painting.ruler import number_size, paint_ruler, ruler_height
from kplex_explorer.window.painting.svg import SvgFigure, about, at, hint, part_colour, tag, text

_HEAD, _LEGEND, _LEAST_BODY = 30, 24, 220
_CARD_GAP = 8
# With more members than this, regions for those that are not picked would only make a fog.
_MOST_REGIONS, _MOST_SLOTS, _MOST_ROWS = 5, 6, 13


def paint_argument(scene: ArgumentScene, width: float, height: float) -> SvgFigure:
    if not (scene.working.S and scene.working.C):
        note = text(width / 2, 40, "There are no parts to pick here.", 20, "muted", "middle")
        return SvgFigure(scene.question, width, 80, note)
    key_size = 20 if width > 640 else 15
    key = legend(_keys(scene, key_size), width, key_size)
    compared = partitions_height(scene.compared)
    below = ruler_height(scene.ruler) + compared + _LEGEND * len(key) + 12
    least = min(len(scene.working.C) + len(scene.column_groups) / 3, _MOST_ROWS) * 23.5
    body = max(_LEAST_BODY, least, height - _HEAD - below)
    drawing = _ArgumentDrawing(scene, width, body)
    parts = [*drawing.heads(), at(0, _HEAD, *drawing.paint(), key="drawing")]
    y = _HEAD + body + 4
    parts += [at(0, y + _LEGEND * (i + 0.5), line) for i, line in enumerate(key)]
    y += _LEGEND * len(key) + 4
    parts += paint_partitions(scene.compared, scene.working.C, y, width)
    if scene.ruler:
        parts += paint_ruler(scene.ruler, y + compared, width, drawing.waiting())
    return SvgFigure(scene.question, width, _HEAD + body + below, "".join(parts))


def _keys(scene: ArgumentScene, size: float) -> list[Key]:
    drawn = {
        ArgumentMark.OPEN: marks.line_sign(size, "text"),
        ArgumentMark.TAKEN: marks.line_sign(size, "text", is_dashed=True),
        ArgumentMark.CHEAPEST: "",
        ArgumentMark.OVERLAP: "",
        ArgumentMark.ROOM: tag("g", _box(10, 10, 2, is_solid=False), classes="muted"),
    }
    keys = keys_of(scene.legend(drawn), {mark.glyph: sign for mark, sign in drawn.items()})
    return [("", "dise = size / cost")] * any(map(scene.is_rated, scene.lines)) + keys


class _ArgumentDrawing:
    """Paints the candidates, the members' cards, and the regions and lines between them."""

    def __init__(self, scene: ArgumentScene, width: float, height: float) -> None:
        self.scene, self.width, self.height = scene, width, height
        self.card_size = number_size(width)
        self.card_height = max(48, 2.45 * self.card_size)
        self.places = arrange(scene, height, self.card_height + _CARD_GAP)
        self.y_of = {row.vertex: row.y for row in self.places.rows if row.vertex is not None}
        self.size = min(26, 0.75 * self.places.pitch, max(16, width / 30))
        self.card, self.small_card = min(360, 0.36 * width), min(290, 0.3 * width)
        longest = max((svg.width_of(named(v), self.size) for v in self.y_of), default=0)
        self.pill = min(0.22 * width, max(longest + 20, 2.4 * self.size, 56))
        end = width - self.small_card * bool(self.places.right)
        self.middle = self.card + (end - self.card) * 0.52

    def heads(self) -> Iterator[str]:
        size, places = min(20, self.card_size - 2), self.places
        more = f" ({places.unshown} not drawn)" if places.unshown else ""
        owners = "in S" if size < 16 else "members of S"
        rows = "parts" if self.scene.row_heading == "part" else owners
        yield text(0, 12, rows + more, size, "orange")
        yield text(self.middle, 12, "candidates", size, "blue", "middle")
        if places.right:
            heading = "also in S" if self.scene.cheapest else "not picked"
            yield text(self.width, 12, heading, size, "muted", "end")

    def waiting(self) -> dict[int, tuple[float, float]]:
        """Where the card of each pick to come is, from which its cost moves to the ruler."""
        later = (item for item in self.places.left.items() if item[0] >= len(self.scene.picks))
        return {place: (self.card, _HEAD + y) for place, y in later}

    def paint(self) -> Iterator[str]:
        lines, places = self.scene.lines, self.places
        cards = [(place, y, False) for place, y in places.right.items()]
        cards += [(place, y, True) for place, y in reversed(places.left.items())]
        for place, y, is_left in cards:
            if is_left or len(lines) <= _MOST_REGIONS:
                yield self._region(place, y, is_left)
        for place, y, is_left in cards:
            yield from self._misses(place, y, is_left)
        for row in places.rows:
            if row.vertex is None:
                yield text(self.middle, row.y, f"+{row.hidden:,}", self.size, "muted", "middle")
            else:
                yield self._candidate(row.vertex, row.y)
        for place, y, is_left in cards:
            yield self._card(place, y, is_left)

    def _colour(self, place: int, is_left: bool) -> str:
        return part_colour(place) if is_left else "muted"

    def _name(self, place: int) -> str:
        part = self.scene.lines[place].part
        return row_name(part) + f" {place + 1}" * (centre_of(part) is None)

    def _curve(self, y: float, vertex: Vertex, is_left: bool) -> str:
        start = self.card if is_left else self.width - self.small_card
        end, to = self.middle + self.pill / (-2 if is_left else 2), self.y_of[vertex]
        bend = (start + end) / 2
        return f"M{start:.0f} {y:.0f}C{bend:.0f} {y:.0f} {bend:.0f} {to:.0f} {end:.0f} {to:.0f}"

    def _reached(self, line: ArgumentRow) -> Iterator[tuple[Vertex, bool]]:
        """Each candidate in view that the line misses, and whether its part still has it."""
        pick_of = self.scene.pick_of
        return ((v, pick_of.get(v, line.pick) == line.pick) for v in self.y_of if v in line.misses)

    def _region(self, place: int, y: float, is_left: bool) -> str:
        line, name = self.scene.lines[place], self._name(place)
        reach = (self.pill + 4 + 9 * (place % 4)) * (1 if is_left else -1)
        arms = (
            tag(
                "path",
                key=f"arm {name} {named(v)}",
                d=f"{self._curve(y, v, is_left)}h{reach - self.places.pitch * 0.1:.0f}",
                opacity=int(is_held),
            )
            for v, is_held in self._reached(line)
        )
        strength = 0.4 if place == self.scene.current else 0.16 if line.pick is None else 0.26
        return tag(
            "g",
            *arms,
            classes=self._colour(place, is_left),
            key=f"region {name}",
            opacity=strength,
            fill="none",
            stroke="currentColor",
            stroke_width=min(self.places.pitch + 1, 50),
            stroke_linecap="round",
        )

    def _misses(self, place: int, y: float, is_left: bool) -> Iterator[str]:
        line = self.scene.lines[place]
        for v, is_held in self._reached(line):
            is_lit = self.scene.selected is not None and self.scene.selected in (v, line.part.owner)
            yield tag(
                "path",
                classes="text" if is_lit else self._colour(place, is_left),
                key=f"miss {self._name(place)} {named(v)}",
                d=self._curve(y, v, is_left),
                fill="none",
                stroke="currentColor",
                stroke_width=2.5 if is_lit or (is_held and is_left) else 1.4,
                stroke_dasharray=None if is_held else "5 5",
                opacity=1 if is_lit or (is_held and is_left) else 0.7,
            )

    def _candidate(self, vertex: Vertex, y: float) -> str:
        scene, tall = self.scene, min(self.places.pitch - 3, 1.75 * self.size)
        pick, is_branch = scene.pick_of.get(vertex), scene.rest.get(vertex) is ArgumentMark.BRANCH
        colour = part_colour(pick) if pick is not None else "purple" if is_branch else "blue"
        is_solid = pick is not None or is_branch
        owners = [u for u, missed in scene.working.overlapped.items() if vertex in missed]
        fate = "" if pick is None else f" The {ordinal(pick + 1)} pick takes it."
        fate += " The search branches on it." * is_branch
        shape = _box(self.pill, tall, 3 if is_branch else tall / 2, is_solid)
        name = svg.fitted(named(vertex), self.pill - 10, self.size)
        note = "branch" if is_branch else f"×{len(owners)}" if owners[1:] else ""
        if vertex in scene.cheapest:
            note = f"×{len(owners)} {ArgumentMark.CHEAPEST.glyph}"
        return at(
            self.middle,
            y,
            hint(f"{named(vertex)} is missed by {listed(owners, 8) or 'no member'}.{fate}"),
            *[_ring(self.pill, tall)] * (vertex == scene.selected),
            shape,
            text(0, 0, name, self.size, "paper bold" if is_solid else "text", "middle"),
            text(self.pill / 2 + 5, 0, note, 0.8 * self.size, "bold" if is_branch else "text bold"),
            classes=colour,
            key=f"candidate {named(vertex)}",
            data_vertex=about(vertex),
        )

    def _card(self, place: int, y: float, is_left: bool) -> str:
        scene, line, name = self.scene, self.scene.lines[place], self._name(place)
        part, is_picked = line.part, line.pick is not None
        width, tall = self.card if is_left else self.small_card, self.card_height
        size, x = self.card_size, 12 - width / 2
        rating, used = "", 0.0
        if scene.is_rated(line):
            rating, used = _dise(part, scene.former_dise(line), size, width / 2 - 12)
        # The fraction is as tall as the card, so the name and the room have what it leaves.
        free, order = width - 28 - used, f"{ordinal(place + 1)} " * is_picked
        title = order + name if svg.width_of(order + name, 0.8 * size) < free else name
        title_size = max(0.65 * size, min(size, free / svg.width_of(title, 1.1)))
        slots = _slots(x, tall / 4, line.room, part.cost * is_picked, 0.6 * size, free)
        centre = centre_of(part)
        is_lit = place == scene.current or (centre is not None and centre == scene.selected)
        return at(
            width / 2 if is_left else self.width - width / 2,
            y,
            hint(line.summary),
            *[_ring(width - 6, tall)] * is_lit,
            _box(width - 6, tall, 10, is_solid=False),
            text(x, -tall / 5, svg.fitted(title, free, title_size), title_size, "bold"),
            *slots,
            rating,
            classes=self._colour(place, is_left),
            key=f"member {name}",
            data_vertex=None if centre is None else about(centre),
        )


def _dise(part: Part, former: float | None, size: float, end: float) -> tuple[str, float]:
    """A part's size over its cost and their quotient, ending at `end`, and the width of that.

    The `former` dise stands struck out above the quotient.
    """
    value, old = _number(part.dise), "" if former is None else _number(former)
    large = 1.25 * size
    wide = max(svg.width_of(value, 1.1 * large), svg.width_of(old, size))
    x, y = end - wide / 2, 0.55 * size * bool(old)
    drawn = [text(x, y, value, large, "dise bold", "middle")]
    if old:
        reach, above = svg.width_of(old, size) / 2 + 3, -0.62 * size
        drawn.append(text(x, above, old, size, "former muted", "middle"))
        drawn.append(_rule(x - reach, x + reach, above + 0.2 * size, above - 0.2 * size, "muted"))
    if not part.members:
        return "".join(drawn), wide
    bar = svg.width_of(str(len(part.members)), size) + 0.3 * size
    x = end - wide - 1.1 * size - bar / 2
    drawn += [
        text(end - wide - 0.55 * size, y, "=", size, "text", "middle"),
        text(x, -0.58 * size, len(part.members), size, "size text bold", "middle"),
        _rule(x - bar / 2, x + bar / 2, 0, 0, "text"),
        text(x, 0.62 * size, part.cost, size, "cost text bold", "middle"),
    ]
    return "".join(drawn), wide + 1.1 * size + bar


def _number(dise: float) -> str:
    return f"{round(dise, 2):g}"


def _rule(left: float, right: float, left_y: float, right_y: float, colour: str) -> str:
    return marks.lines([(left, left_y, right, right_y)], 2, colour)


def _box(width: float, height: float, radius: float, is_solid: bool) -> str:
    return tag(
        "rect",
        classes="" if is_solid else "hollow",
        x=-width / 2,
        y=-height / 2,
        width=width,
        height=height,
        rx=radius,
        fill="currentColor",
        stroke="currentColor",
        stroke_width=2,
    )


def _ring(width: float, height: float) -> str:
    return tag("g", _box(width + 6, height + 6, 12, is_solid=False), classes="text")


def _slots(x: float, y: float, room: int, filled: int, side: float, width: float) -> Iterator[str]:
    if room > _MOST_SLOTS or 1.3 * side * room > width:
        yield text(x, y, f"room {room}", min(side * 1.5, width / svg.width_of(f"room {room}", 1)))
        return
    for slot in range(room):
        yield at(x + side * (1.3 * slot + 0.5), y, _box(side, side, 2, is_solid=slot < filled))
