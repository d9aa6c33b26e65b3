"""The explorer's screen: the desk, with its keys."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from kplex_explorer.terminal.exploring import actions
from kplex_explorer.terminal.exploring.desk import Desk
from kplex_explorer.terminal.exploring.keys import KEYS

_KEYS = {key.key: key for group in KEYS.values() for key in group}


class ExplorerScreen(Desk):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            key.key,
            f"press({key.key!r})",
            key.footer or key.meaning,
            show=bool(key.footer),
            key_display=key.shown_as,
            tooltip=key.meaning,
        )
        for key in _KEYS.values()
    ]

    def action_press(self, key: str) -> None:
        _KEYS[key].action(self)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action != "press":
            return True
        key = _KEYS[str(parameters[0])]
        if key.action is actions.export and self.access.is_visitor:
            return False
        return key.early or bool(self.link.snapshot) or None
