"""The sandbox: choose S and k, toggle edges, and make the picks yourself."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Footer

from kplex.explaining.working import Part, Vertex, Working
from kplex.text import listed, named, printable
from kplex_explorer.inputs.texts import read_text
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene, picks_by_vertex
from kplex_explorer.pictures.table import Table
from kplex_explorer.teaching.experiment import (
    Exact,
    Findings,
    Setup,
    bound_after,
    examine,
    faults,
    picks_of,
    scoreboard,
    solve_exactly,
)
from kplex_explorer.teaching.pages import toggled
from kplex_explorer.terminal.background import LatestOnly
from kplex_explorer.terminal.followed import BoardChanged
from kplex_explorer.terminal.teaching.captions import filled
from kplex_explorer.terminal.teaching.frame import TeachingScreen, saying_of
from kplex_explorer.terminal.widgets.graph_view import GraphView, VertexSelected
from kplex_explorer.terminal.widgets.partition_view import PartitionView
from kplex_explorer.terminal.widgets.table_view import RowClicked, TableView

if TYPE_CHECKING:
    from kplex.graph import Graph

_K_KEYS = Binding.Group("k", compact=True)


class SandboxScreen(TeachingScreen):
    """The graph must have a vertex. `findings` is None until the engine has seen the setup."""

    TEXT = "sandbox"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("pagedown", "move(10)", show=False),
        Binding("pageup", "move(-10)", show=False),
        Binding("right", "next_member(1)", show=False),
        Binding("left", "next_member(-1)", show=False),
        Binding("shift+down", "scroll_matrix(1)", show=False),
        Binding("shift+up", "scroll_matrix(-1)", show=False),
        Binding("space", "toggle_vertex", "S", tooltip="put the vertex into S, or take it out"),
        Binding("p,enter", "pick", "pick", tooltip="pick the member's π"),
        Binding("e", "edge", "edge", tooltip="add or remove an edge"),
        Binding("plus,equals_sign", "change_k(1)", "raise k", group=_K_KEYS),
        Binding("minus", "change_k(-1)", "lower k", group=_K_KEYS),
        Binding("u", "undo", "undo"),
        Binding("r", "reset", "start again", show=False),
    ]

    def __init__(self, graph: "Graph", k: int, S: Iterable[Vertex] = ()) -> None:
        super().__init__()
        self._original, self._history = graph, [Setup(k, tuple(S))]
        self.findings: Findings | None = None
        self.exact: Exact | None = None
        self.solver = LatestOnly(self, self.tell_of_compiling)
        self._cursor = graph.index_of(self.setup.S[0]) if self.setup.S else 0
        self._edge_from: Vertex | None = None
        self._graph, self._partition = GraphView(classes="pane"), PartitionView(classes="pane")
        self._vertices = TableView(id="vertices", classes="pane")
        self._bounds = TableView(id="bounds", classes="pane")

    @property
    def setup(self) -> Setup:
        return self._history[-1]

    @property
    def vertex(self) -> Vertex:
        return self._original.labels[self._cursor]

    def compose(self) -> ComposeResult:
        with Horizontal():
            yield Vertical(self._graph, self._vertices, id="left")
            yield Vertical(self._partition, self._bounds, id="right")
        yield self.note
        yield Footer(show_command_palette=False)

    def on_mount(self) -> None:
        self._examine()

    def board(self) -> Board:
        if self._graph.scene is None:
            return Board("Sandbox", "", saying_of("One moment", "esc leave", self.note))
        pictures = (self._partition.scene, self._graph.scene, self._bounds.table)
        main, *beside = (picture for picture in pictures if picture is not None)
        status = f"k = {self.setup.k} · |S| = {len(self.setup.S)}"
        hint = "↑ ↓ vertex · space S · p pick · e edge · + − k · u undo · esc leave"
        saying = saying_of(f"Vertex {named(self.vertex)}", hint, self.note)
        return Board("Sandbox", status, saying, main, tuple(beside))

    def action_move(self, by: int) -> None:
        self._cursor = (self._cursor + by) % self._original.vertex_count
        self._show()

    def action_next_member(self, by: int) -> None:
        if S := self.setup.S:
            place = (S.index(self.vertex) + by) % len(S) if self.vertex in S else 0
            self._cursor = self._original.index_of(S[place])
            self._show()

    def action_scroll_matrix(self, by: int) -> None:
        self._partition.turn(0, by)

    def action_toggle_vertex(self) -> None:
        self._change(replace(self.setup, S=toggled(self.setup.S, self.vertex)))

    def action_change_k(self, by: int) -> None:
        if 1 <= (k := self.setup.k + by) <= max(self._original.vertex_count, self.setup.k):
            self._change(replace(self.setup, k=k))

    def action_edge(self) -> None:
        first = self._edge_from
        self._edge_from = self.vertex if first is None else None
        if first is None or first == self.vertex:
            self._show()
        else:
            pair = frozenset((first, self.vertex))
            self._change(replace(self.setup, flipped=self.setup.flipped ^ {pair}))

    def action_pick(self) -> None:
        working = self.findings and self.findings.roster.working
        if not working:
            return
        left = working.parts_after(picks_of(working, self.setup.owners))
        if any(part.owner == self.vertex and part.members for part in left):
            self._history.append(replace(self.setup, owners=(*self.setup.owners, self.vertex)))
            self._show()
        else:
            self._say("empty" if self.vertex in working.S else "outsider", v=printable(self.vertex))

    def action_undo(self) -> None:
        if len(self._history) > 1:
            undone, self._edge_from = self._history.pop(), None
            if replace(undone, owners=self.setup.owners) == self.setup:
                self._show()
            else:
                self._examine()

    def action_reset(self) -> None:
        self._change(self._history[0])

    def on_row_clicked(self, message: RowClicked) -> None:
        if message.view is self._vertices:
            self._click(message.place)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        message.stop()
        self._click(self._original.index_of(message.vertex))

    def _click(self, place: int) -> None:
        is_again, self._cursor = place == self._cursor, place
        if self._edge_from is not None:
            self.action_edge()
        elif not is_again:
            self._show()
        elif self._partition.is_mouse_over and self.vertex in self.setup.S:
            self.action_pick()
        else:
            self.action_toggle_vertex()

    def _change(self, setup: Setup) -> None:
        self._history.append(replace(setup, owners=()))
        self._edge_from = None
        self._examine()

    def _examine(self) -> None:
        self.findings = self.exact = None
        self.engine.run(partial(examine, self._original, self.setup), self._examined)

    def _examined(self, findings: Findings) -> None:
        self.findings, roster = findings, findings.roster
        if roster.working:
            work = partial(solve_exactly, roster.graph, roster.working)
            self.solver.run(work, partial(self._solved, findings))
        self._show()

    def _solved(self, findings: Findings, exact: Exact) -> None:
        if findings is self.findings:
            self.exact = exact
            self._show()

    def _show(self) -> None:
        if self.findings is None:
            return
        roster, working = self.findings.roster, self.findings.roster.working
        picks = picks_of(working, self.setup.owners) if working else ()
        roles = roster.roles() | {v: Role.PICKED for part in picks for v in part.members}
        best = frozenset(self.exact.optimum if self.exact else ())
        self._graph.show(
            Scene(
                roster.graph,
                roles=roles,
                parts=picks_by_vertex(picks),
                best=best,
                selected=self.vertex,
            )
        )
        self._graph.border_title = f"Sandbox · k = {roster.k}"
        title = f"Vertices · |S| = {len(roster.S)}"
        self._vertices.show(Table(title, ("", "", "misses in S"), roster.rows(), self._cursor))
        self._partition.show(
            PartitionScene(working, picks, selected=self.vertex) if working else None
        )
        self._bounds.show(scoreboard(working, picks, self.exact) if working else faults(roster))
        self.set_class(working is None, "-illegal")
        if self._edge_from is not None:
            is_joined = roster.graph.has_edge(self._edge_from, self.vertex)
            case = "edge" if self._edge_from == self.vertex else "cut" if is_joined else "join"
            self._say(case, u=printable(self._edge_from), v=printable(self.vertex))
        elif working is None:
            self.note.update(Content.styled(f"{self.findings.fault}.", "bold $error"))
            self.post_message(BoardChanged())
        else:
            self._coach(working, picks)

    def _coach(self, working: Working, picks: tuple[Part, ...]) -> None:
        drop = next((drop for drop in working.drops if drop.vertex == self.vertex), None)
        yours, greedy = bound_after(working, picks), working.ub["dise"]
        if drop:
            self._say("out", why=drop)
        elif not any(working.overlapped.values()):
            self._say("no_parts" if working.S else "no_members")
        elif not picks:
            self._say("ready")
        elif any(part.members for part in working.parts_after(picks)):
            last = picks[-1]
            self._say("picked", name=last.name, members=listed(last.members, 4), cost=last.cost)
        else:
            order = ", ".join(part.name for part in working.partitions["dise"].parts[:4])
            case = "won" if yours < greedy else "tied" if yours == greedy else "lost"
            self._say(case, yours=yours, greedy=greedy, order=order)

    def _say(self, case: str, **facts: object) -> None:
        self.note.update(filled(read_text("sandbox")["notes"][case], facts))
        self.post_message(BoardChanged())
