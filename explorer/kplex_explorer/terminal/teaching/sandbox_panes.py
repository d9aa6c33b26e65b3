"""The sandbox's panes, which show an example and take the choice of S, k, edges and picks."""

from dataclasses import replace
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Footer, Static

from kplex.explain.node_facts import BoundWorking, Part
from kplex.text import braced, listed, named, printable
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.sources import FileAccess
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.graph_scene import GraphScene, picks_by_vertex
from kplex_explorer.pictures.roles import Role
from kplex_explorer.teaching import sandbox
from kplex_explorer.teaching.sandbox import ExactAnswers, SandboxResults, SandboxState
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.teaching.base_screen import TeachingScreen, caption_of, filled
from kplex_explorer.terminal.widgets.argument_view import ArgumentView
from kplex_explorer.terminal.widgets.graph_view import GraphView, VertexSelected
from kplex_explorer.terminal.widgets.table_view import RowClicked, TableView


class SandboxPanes(TeachingScreen):
    """The base of `SandboxScreen`: its panes, its cursor and its undo history.

    `results` holds the engine's quick results and `exact` its slow ones. Each is None until the
    engine has answered for the current example.
    """

    TEXT = "sandbox"

    def __init__(self, example: Example) -> None:
        super().__init__()
        self._history = [SandboxState(example)]
        self.results: SandboxResults | None = None
        self.exact: ExactAnswers | None = None
        self.solver = LatestJobRunner(self, self.tell_of_compiling)
        self._cursor = example.vertices.index(example.S[0]) if example.S else 0
        self._edge_from: str | None = None
        self._is_pointing = False  # the graph then shows one vertex's edges, and not all
        self._announcement: Content | None = None
        self._heading, self._numbers = Static(id="heading"), Static(id="numbers")
        self._graph, self._partition = GraphView(classes="pane"), ArgumentView(classes="pane")
        self._vertices = TableView(id="vertices", classes="pane")
        self._bounds = TableView(id="bounds", classes="pane")

    @property
    def state(self) -> SandboxState:
        return self._history[-1]

    @property
    def example(self) -> Example:
        return self.state.example

    @property
    def vertex(self) -> str:
        """The vertex at the cursor."""
        return self.example.vertices[self._cursor]

    @property
    def access(self) -> FileAccess:
        access: FileAccess = self.app.access  # type: ignore[attr-defined]
        return access

    @property
    def heading(self) -> str:
        return "Sandbox"

    def compose(self) -> ComposeResult:
        self._vertices.border_subtitle = "n rename · d delete"
        self._graph.border_title, self._graph.border_subtitle = "Graph", "a add · e edge"
        export = "" if self.access.is_visitor else " · E export"
        self._bounds.border_subtitle = "+ − k · p pick · u undo" + export
        yield Horizontal(self._heading, self._numbers, id="top")
        yield Static(filled(read_text("sandbox")["welcome"], {}), id="welcome", classes="pane")
        with Horizontal(id="panes"):
            yield Vertical(self._graph, self._vertices, id="left")
            yield Vertical(self._partition, self._bounds, id="right")
        yield self.note
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self._recompute()

    def on_resize(self) -> None:
        self.call_after_refresh(self._show)

    def board(self) -> Board:
        if not self.example.vertices:
            welcome = self.query_one("#welcome", Static)
            return Board("Sandbox", "", caption_of("Your own example", "", welcome))
        if self._graph.scene is None:
            return Board("Sandbox", "", caption_of("One moment", "esc leave", self.note))
        pictures = (self._partition.scene, self._graph.scene, self._bounds.table)
        main, *beside = (picture for picture in pictures if picture is not None)
        status = sandbox.numbers_line(self.example, self.results)
        hint = "↑ ↓ vertex · space S · p pick · e edge · + − k · u undo · esc leave"
        caption = caption_of(f"Vertex {named(self.vertex)}", hint, self.note)
        return Board("Sandbox", status, caption, main, tuple(beside))

    def announce(self, name: str, /, **facts: object) -> None:
        """Shows the note `name` of `sandbox.toml` until the next move or change."""
        self._announcement = filled(read_text("sandbox")["notes"][name], facts)
        self._show()

    def action_move(self, by: int) -> None:
        self._go_to((self._cursor + by) % len(self.example.vertices))

    def action_next_member(self, by: int) -> None:
        if S := self.example.S:
            place = (S.index(self.vertex) + by) % len(S) if self.vertex in S else 0
            self._go_to(self.example.vertices.index(S[place]))

    def _go_to(self, place: int) -> None:
        self._cursor, self._announcement, self._is_pointing = place, None, True
        self._show()

    def action_scroll_matrix(self, by: int) -> None:
        self._partition.turn(0, by)

    def action_toggle_vertex(self) -> None:
        self._change(replace(self.example, S=sandbox.toggled(self.example.S, self.vertex)))

    def action_change_k(self, by: int) -> None:
        if 1 <= (k := self.example.k + by) <= max(len(self.example.vertices), self.example.k):
            self._change(replace(self.example, k=k))

    def action_edge(self) -> None:
        first = self._edge_from
        self._edge_from = self.vertex if first is None else None
        if first is None or first == self.vertex:
            self._show()
        else:
            self._change(sandbox.with_edge_toggled(self.example, first, self.vertex))

    def action_pick(self) -> None:
        working = self.results and self.results.standing.working
        if not working:
            return
        left = working.parts_after(sandbox.picks_of(working, self.state.owners))
        if any(part.owner == self.vertex and part.members for part in left):
            self._history.append(replace(self.state, owners=(*self.state.owners, self.vertex)))
            self._go_to(self._cursor)
        else:
            self._say("empty" if self.vertex in working.S else "outsider", v=printable(self.vertex))

    def action_undo(self) -> None:
        if len(self._history) > 1:
            undone, self._edge_from = self._history.pop(), None
            if undone.example == self.example:
                self._go_to(self._cursor)
            else:
                self._recompute()

    def action_reset(self) -> None:
        self._change(self._history[0].example)

    def on_row_clicked(self, message: RowClicked) -> None:
        if message.view is self._vertices and message.place < len(self.example.vertices):
            self._click(message.place)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        message.stop()
        if message.vertex in self.example.vertices:
            self._click(self.example.vertices.index(str(message.vertex)))

    def _click(self, place: int) -> None:
        is_again, self._cursor = place == self._cursor, place
        if self._edge_from is not None:
            self.action_edge()
        elif not is_again:
            self._go_to(place)
        elif self._partition.is_mouse_over and self.vertex in self.example.S:
            self.action_pick()
        else:
            self.action_toggle_vertex()

    def _change(self, example: Example | None) -> None:
        if example is not None:
            self._history.append(SandboxState(example))
            self._recompute()

    def _recompute(self) -> None:
        """Forgets the results for the last example, and asks the engine for new ones."""
        self.results = self.exact = self._edge_from = self._announcement = None
        self._cursor = max(0, min(self._cursor, len(self.example.vertices) - 1))
        self._is_pointing = False
        self.set_class(not self.example.vertices, "-empty")
        self.refresh_bindings()
        self._show()
        if self.example.vertices:
            self.engine.run(partial(sandbox.results_for, self.example), self._computed)

    def _computed(self, results: SandboxResults) -> None:
        if not self.example.vertices:
            return
        self.results, standing = results, results.standing
        if standing.working:
            work = partial(sandbox.solve_exactly, standing.graph, standing.working)
            self.solver.run(work, partial(self._solved, results))
        self._show()

    def _solved(self, results: SandboxResults, exact: ExactAnswers) -> None:
        if results is self.results:
            self.exact = exact
            self._show()

    def _show(self) -> None:
        self._heading.update(Content(self.heading))
        self._numbers.update(Content(sandbox.numbers_line(self.example, self.results)))
        if self.results:
            self._show_results(self.results)
        elif not self.example.vertices:
            self._say("no_vertices")
        if self._announcement and self._edge_from is None:
            self.show_note(self._announcement)

    def _show_results(self, results: SandboxResults) -> None:
        standing, working = results.standing, results.standing.working
        picks = sandbox.picks_of(working, self.state.owners) if working else ()
        roles = standing.roles() | {v: Role.PICKED for part in picks for v in part.members}
        best = frozenset(self.exact.optimum if self.exact else ())
        graph = GraphScene(standing.graph, roles=roles, parts=picks_by_vertex(picks), best=best)
        self._graph.show(replace(graph, selected=self.vertex) if self._is_pointing else graph)
        self._vertices.show(standing.table(self._cursor, self.has_class("-narrow")))
        scene = ArgumentScene(working, picks) if working else None
        if working and working.C and results.budgeted and not picks:
            scene = sandbox.budget_scene(working, results.budgeted, self.example.lb)
        self._partition.show(scene and replace(scene, selected=self.vertex))
        table = (
            sandbox.bounds_table(working, picks, self.exact)
            if working
            else sandbox.violators_table(standing)
        )
        if results.budgeted:  # a budget can stop a bound early, so the ruler may read higher
            table = replace(table, title="The full bounds, with no budget β")
        self._bounds.show(
            sandbox.in_one_row(table) if working and self.has_class("-short") else table
        )
        self.set_class(working is None, "-illegal")
        if self._edge_from is not None:
            is_joined = standing.graph.has_edge(self._edge_from, self.vertex)
            name = "edge" if self._edge_from == self.vertex else "cut" if is_joined else "join"
            self._say(name, u=printable(self._edge_from), v=printable(self.vertex))
        elif working is None:
            self.show_note(Content.styled(f"{results.fault}.", "bold $error"))
        else:
            self._advise(results, working, picks)

    def _advise(
        self, results: SandboxResults, working: BoundWorking, picks: tuple[Part, ...]
    ) -> None:
        """Shows the note that says how things stand, and what to try next."""
        drop = next((drop for drop in working.drops if drop.vertex == self.vertex), None)
        yours, greedy = sandbox.bound_after(working, picks), working.ub["dise"]
        if drop:
            self._say("out", why=drop)
        elif results.budgeted and not picks:
            B, lb = results.budgeted["dise"].rest, self.example.lb
            self._say("branch" if B else "prune", B=braced(B, 4), lb=lb, beta=lb - len(working.S))
        elif 0 < self.example.lb < len(working.S) and not picks:
            self._say("improved", lb=self.example.lb)
        elif not any(working.overlapped.values()):
            self._say("no_parts" if working.S else "no_members")
        elif not picks:
            self._say("ready")
        elif any(part.members for part in working.parts_after(picks)):
            last = picks[-1]
            self._say("picked", name=last.name, members=listed(last.members, 4), cost=last.cost)
        else:
            order = ", ".join(part.name for part in working.partitions["dise"].parts[:4])
            name = "won" if yours < greedy else "tied" if yours == greedy else "lost"
            self._say(name, yours=yours, greedy=greedy, order=order)

    def _say(self, name: str, /, **facts: object) -> None:
        self.show_note(filled(read_text("sandbox")["notes"][name], facts))
