"""The terminal app: its themes, and the way from one screen to another."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import OptionList

from kplex.errors import InputError
from kplex.options import Options
from kplex_explorer.inputs.bundled import STYLESHEETS
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.sources import FileAccess, GraphSource, SearchRequest
from kplex_explorer.terminal.dialogs.form import if_answered
from kplex_explorer.terminal.dialogs.glossary import GlossaryDialog
from kplex_explorer.terminal.dialogs.options import OptionsDialog
from kplex_explorer.terminal.dialogs.reading import ReadingDialog
from kplex_explorer.terminal.explorer.controller_link import ControllerLink
from kplex_explorer.terminal.explorer.screen import ExplorerScreen, SandboxRequested
from kplex_explorer.terminal.palette import DARK, LIGHT
from kplex_explorer.terminal.start_screen import SourceChosen, StartScreen
from kplex_explorer.terminal.teaching.base_screen import ExploreRequested, PageOpened
from kplex_explorer.terminal.teaching.example_saver import quit_safely, saver_of

if TYPE_CHECKING:
    from kplex_explorer.teaching.practice import Practice
    from kplex_explorer.terminal.teaching.sandbox import SandboxScreen
    from kplex_explorer.terminal.window_link import WindowLink


class KplexApp(App[None]):
    """The Textual app. It opens on a search, the lesson, practice, a sandbox or the start screen.

    If the request's graph cannot be opened, the app ends with the cause in `failure`.
    """

    TITLE = "kplex-explorer"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("m", "meanings", "meanings", tooltip="what each symbol means"),
        Binding("pageup,pagedown", "skip_paging", show=False, priority=True),
        Binding("T", "toggle_theme", "light or dark", show=False),
        Binding("W", "window", "window", show=False, tooltip="show this in a browser window"),
        Binding("q", "quit", "quit"),
    ]
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (112, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (30, "-tall"), (48, "-very-tall")]  # noqa: RUF012

    def __init__(
        self,
        request: SearchRequest | None = None,
        *,
        lesson: bool | Example = False,
        window: bool = False,
        practice: "Practice | None" = None,
        access: FileAccess | None = None,
        sandbox: tuple[Example, Path | None] | None = None,
    ) -> None:
        super().__init__(css_path=list(STYLESHEETS))
        self.access = access or FileAccess()
        self.failure: str | None = None
        self._request, self._opens_on_lesson = request, lesson
        self._opens_window, self._practice = window, practice
        self._first_sandbox = sandbox
        self.window_link: WindowLink | None = None
        self._place_in_lesson: int | None = None
        for theme in (DARK, LIGHT):
            self.register_theme(theme)
        self.theme = DARK.name

    def on_mount(self) -> None:
        request, access = self._request, self.access
        self.push_screen(ExplorerScreen(request, access) if request else StartScreen(access))
        if self._opens_on_lesson:
            self._open_lesson(None if self._opens_on_lesson is True else self._opens_on_lesson)
        if self._first_sandbox:
            self._open_sandbox(*self._first_sandbox)
        if self._practice:
            from kplex_explorer.terminal.teaching.practice import PracticeScreen

            self.push_screen(PracticeScreen(self._practice), lambda _: self.exit())
        if self._opens_window:
            self.call_after_refresh(self.action_window)

    def on_unmount(self) -> None:
        if self.window_link:
            self.window_link.server.close()

    @property
    def explorer(self) -> ExplorerScreen | None:
        """The topmost explorer screen, if no sandbox lies above it.

        Going back to one beneath a sandbox would close the sandbox without asking.
        """
        above = takewhile(lambda screen: not saver_of(screen), reversed(self.screen_stack))
        return next((s for s in above if isinstance(s, ExplorerScreen)), None)

    def explore(self, request: SearchRequest) -> None:
        """Open a search, in the existing explorer screen if there is one."""
        if not self.access.allows(request.source):
            return
        if explorer := self.explorer:
            explorer.pop_until_active()
            explorer.link.open(request)
        else:
            self.push_screen(ExplorerScreen(request, self.access))

    def on_explore_requested(self, message: ExploreRequested) -> None:
        self.explore(message.request)

    def on_source_chosen(self, message: SourceChosen) -> None:
        source = message.source
        try:
            if k := source.own_k:
                self.explore(SearchRequest(source, Options(k)))
                return
        except InputError as error:
            self._notify_not_opened(str(error))
            return

        def explore(options: Options) -> None:
            self.explore(SearchRequest(source, options.unconstrained()))

        options = self.explorer.link.request.options if self.explorer else Options(2)
        dialog = OptionsDialog("Search this graph with", "Open", options)
        self.push_screen(dialog, if_answered(explore))

    def on_controller_link_choice_needed(self, message: ControllerLink.ChoiceNeeded) -> None:
        link, request = message.link, message.request

        def chosen(source: GraphSource | None) -> None:
            if source:
                link.open(replace(request, source=source))
            else:
                # When this ends the app, the cause names the flags to try.
                link.cancel_opening(message.cause if self._request is request else None)

        if self.access.may_reread(request.source):
            self.push_screen(ReadingDialog(request.source), chosen)
        else:
            link.cancel_opening(message.cause)

    async def on_controller_link_nothing_opened(
        self, message: ControllerLink.NothingOpened
    ) -> None:
        if self._request and not any(map(saver_of, self.screen_stack)):
            self.failure = message.cause
            self.exit()
        elif explorer := self.explorer:
            while explorer in self.screen_stack:
                await self.pop_screen()
            if message.cause:
                self._notify_not_opened(message.cause)

    def _notify_not_opened(self, cause: str) -> None:
        self.notify(cause, title="Not opened", severity="error", markup=False)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "skip_paging":
            focused = self.focused
            return isinstance(focused, OptionList) and not focused.scrollable_content_region
        if action in ("pick_file", "get_graph", "screenshot", "window"):
            return not self.access.is_visitor
        return action != "go_back" or self.explorer is not None

    def action_skip_paging(self) -> None:
        """Ignore a paging key, which fails in a list that a tiny terminal leaves no room for."""

    def action_go_back(self) -> None:
        self.pop_screen()

    def action_pick_file(self) -> None:
        from textual_fspicker import FileOpen  # slow to import, and seldom needed

        current = Path(self.explorer.link.request.source.name if self.explorer else "")
        dialog = FileOpen(current.parent, title="Open a graph")
        self.push_screen(dialog, if_answered(lambda p: self._choose_source(GraphSource(str(p)))))

    def action_get_graph(self) -> None:
        from kplex_explorer.terminal.dialogs.download import PublishedDialog

        self.push_screen(PublishedDialog(), if_answered(self._choose_source))

    def _choose_source(self, source: GraphSource) -> None:
        self.post_message(SourceChosen(source))

    def action_learn(self) -> None:
        self._open_lesson(None)

    def action_learn_served(self, served: int) -> None:
        try:
            self._open_lesson(self.access.graphs[served].example)
        except InputError as error:
            self._notify_not_opened(str(error))

    def _open_lesson(self, example: Example | None) -> None:
        # These keep the first screen quick.
        from kplex_explorer.teaching.lesson.pages import saved_place
        from kplex_explorer.terminal.teaching.lesson import LessonScreen

        if self._place_in_lesson is None:
            self._place_in_lesson = 0 if self.access.is_visitor else saved_place()
        self.push_screen(LessonScreen(0 if example else self._place_in_lesson, example))

    def on_page_opened(self, message: PageOpened) -> None:
        from kplex_explorer.teaching.lesson.pages import save_place

        if not self.access.is_visitor and message.place != self._place_in_lesson:
            save_place(message.place)
        self._place_in_lesson = message.place

    def action_sandbox(self, served: int | None = None) -> None:
        """Open the sandbox: empty, or on the served graph with this index."""
        screen = self._open_sandbox(Example())
        if served is not None:
            screen.call_later(screen.open, self.access.graphs[served])

    def _open_sandbox(self, example: Example, path: Path | None = None) -> "SandboxScreen":
        from kplex_explorer.terminal.teaching.sandbox import SandboxScreen

        self.push_screen(screen := SandboxScreen.of(example, path))
        return screen

    def on_sandbox_requested(self, message: SandboxRequested) -> None:
        from kplex_explorer.terminal.teaching.sandbox import SandboxScreen

        self.push_screen(SandboxScreen(message.graph, message.k, message.S, message.lb))

    def rescue_examples(self) -> None:
        """Have each open sandbox keep its unsaved example, as the app ends abruptly."""
        for saver in filter(None, map(saver_of, self.screen_stack)):
            saver.rescue()

    async def action_quit(self) -> None:
        quit_safely(self, self.screen_stack)

    def action_practise(self) -> None:
        from kplex_explorer.terminal.teaching.practice import ChooseSkillScreen

        self.push_screen(ChooseSkillScreen())

    def action_meanings(self) -> None:
        self.push_screen(GlossaryDialog())

    def action_toggle_theme(self) -> None:
        self.theme = LIGHT.name if self.current_theme.dark else DARK.name
        self.on_board_changed()

    def action_window(self) -> None:
        from kplex_explorer.terminal.window_link import WindowLink

        try:
            self.window_link = self.window_link or WindowLink(self)
        except OSError as error:
            self.notify(str(error), title="No window", severity="error", markup=False)
        else:
            self.window_link.open()

    def on_board_changed(self) -> None:
        if self.window_link:
            self.window_link.show_board()

    def post_display_hook(self) -> None:
        if self.window_link:
            self.window_link.notice_redraw()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        """Fill the command palette with the screen's keys, and none of Textual's own."""
        offered = set()
        for node, binding, enabled, _ in screen.active_bindings.values():
            if enabled and binding.description and node in (self, screen) and not binding.system:
                title = binding.tooltip or binding.description
                if binding.action not in offered and binding.action in _own_actions(node):
                    offered.add(binding.action)
                    run = partial(self.run_action, binding.action, node)
                    yield SystemCommand(title, f"key: {self.get_key_display(binding)}", run)


def _own_actions(node: object) -> set[str]:
    bindings = vars(type(node)).get("BINDINGS", ())
    return {binding.action for binding in bindings if isinstance(binding, Binding)}
