"""The table of keys names only actions that exist, as Textual ignores an unknown one."""

import pytest
from textual.actions import parse

from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.explorer.keys import KEYS, KEYS_BY_NAME
from kplex_explorer.terminal.explorer.screen import ExplorerScreen

ACTIONS = [key.action for key in KEYS_BY_NAME.values() if isinstance(key.action, str)]


@pytest.mark.parametrize("action", ACTIONS)
def test_a_named_action_exists(action):
    owner, name, _ = parse(action)
    assert hasattr(KplexApp if owner == "app" else ExplorerScreen, f"action_{name}")


def test_no_key_is_listed_twice():
    assert len(KEYS_BY_NAME) == sum(map(len, KEYS.values()))
