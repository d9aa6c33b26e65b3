"""The buttons that the browser window offers for each of the terminal's screens."""

from typing import Any

from textual.screen import Screen

from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.teaching.questions.question import AnswerKind
from kplex_explorer.terminal.dialogs.form import FormDialog
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.explorer.screen import ExplorerScreen, SandboxSearchScreen
from kplex_explorer.terminal.teaching.lesson import LessonScreen
from kplex_explorer.terminal.teaching.practice import PracticeScreen
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen
from kplex_explorer.window.feed import Control

BACK, NEXT = "‹ Back", "Next ›"
SKIP = "Skip"


def controls_of(screen: Screen[Any]) -> tuple[Control, ...]:
    """The buttons that apply on a screen now. Each runs one of that screen's actions."""
    if isinstance(screen, QuestionDialog):
        return _question(screen)
    actions = {"Close": "dismiss"} if screen.is_modal else {}
    if isinstance(screen, FormDialog):
        actions = {screen.verb: "confirm", "Cancel": "dismiss"}
    elif isinstance(screen, ExplorerScreen):
        actions = _explorer(screen)
    elif isinstance(screen, LessonScreen):
        actions = {BACK: "turn(-1)", NEXT: "go_on"}
        if screen.slide and screen.slide.sandbox:
            actions["Sandbox"] = "sandbox"
        if screen.page.explores:
            actions["Explore"] = "go"
    elif isinstance(screen, SandboxScreen):
        actions = {"Undo": "undo", "In or out of S": "toggle_vertex", "Pick": "pick"}
        actions |= {"k −": "change_k(-1)", "k +": "change_k(1)"}
        actions |= {"Search": "search", "Leave": "leave"}
    elif isinstance(screen, PracticeScreen) and screen.check_action("go_on", ()):
        actions = {NEXT: "go_on"}
    return tuple(Control(label, action) for label, action in actions.items())


def _explorer(screen: ExplorerScreen) -> dict[str, str]:
    if not (snapshot := screen.link.snapshot):
        return {}
    play = "Play" if snapshot.mode == RunMode.PAUSED else "Pause"
    keys = {BACK: "left", NEXT: "right", play: "space", "Run": "r"}
    keys |= {"Steps": "1", "Graph": "3", "Tree": "4", "Predict": "y", "Bound…": "s"}
    actions = {label: f"press({key!r})" for label, key in keys.items()}
    if screen.link.request.options.k > 1:
        actions["k −"] = "change_k(-1)"
    actions["k +"] = "change_k(1)"
    if isinstance(screen, SandboxSearchScreen):
        actions["Sandbox"] = "go_back"
    return actions


def _question(dialog: QuestionDialog) -> tuple[Control, ...]:
    if dialog.judgement:
        return (Control(NEXT, "enter"),)
    question = dialog.question
    answers = [Control(text, f"answer({place})") for place, text in enumerate(question.choices)]
    if question.kind is AnswerKind.NUMBER:
        answers = [Control(character, f"type({character!r})") for character in "1234567890./"]
        answers.append(Control("Erase", "erase"))
    if question.kind is not AnswerKind.CHOOSE:
        answers.append(Control("Check", "enter"))
    return (*answers, Control(dialog.LEAVING.removeprefix("esc ").capitalize(), "leave"))
