import pytest

import kplex
from app_driver import exploring, until
from kplex_explorer.terminal.widgets.account_view import AccountView

pytestmark = pytest.mark.slow


async def test_the_tree_view_accounts_for_the_visited_nodes_unless_predicting():
    async with exploring("karate", 4, node=9) as app:
        view = app.screen.query_one(AccountView)
        assert view.scene is None
        s = await app.press("4")
        await until(lambda: view.scene)
        assert view.scene.account == kplex.why(s.graph, 4, node_limit=10)
        await app.press("r")
        await until(lambda: view.scene.account.complete)
        await app.press()
        assert "The whole search: 18 nodes" in app.text
        await app.click_on("by the bound")
        assert (await app.press()).node == view.scene.account.examples["bound"]
        await app.press("y", "4")
        assert "Prunes by reason" not in app.text


async def test_on_a_short_screen_the_tree_and_the_account_take_turns():
    async with exploring("karate", 4, size=(80, 24), node=9) as app:
        await app.press("4")
        assert "4 again for the counts" in app.text
        await app.press("4")
        await until(lambda: "Prunes by reason" in app.text)
        await app.press("4")
        assert "Search tree" in app.text
