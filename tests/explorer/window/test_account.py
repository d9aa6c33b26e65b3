from xml.etree import ElementTree

import networkx as nx
import pytest

import kplex
from kplex.errors import InputError
from kplex_explorer.pictures.account import AccountScene

G = nx.gnp_random_graph(22, 0.6, seed=3)


@pytest.mark.parametrize("room", [1, 4, 50])
def test_rows_keep_every_node_however_few_fit(room):
    account = kplex.why(G, 3, sample=0)
    rows = AccountScene(account).size_rows(room)
    assert len(rows) <= room
    assert sum(row.counts[0] for row in rows) == account.nodes
    prunes = sum(account.by_reason[reason] for reason in account.prune_reasons)
    assert sum(row.counts[1] for row in rows) == prunes
    search = kplex.Search(G, 3)
    search.run()
    nodes = [search.explain(row.examples[2]) for row in rows if row.counts[2]]
    assert nodes and all(e.would_prune("dise") and not e.would_prune("pub") for e in nodes)


def test_the_figure_and_the_notebook_show_the_account(tmp_path):
    account = kplex.why(G, 3)
    path = kplex.draw(G, 3, tmp_path / "a.svg", picture="account")
    words = " ".join(ElementTree.parse(path).getroot().itertext())
    assert account.sentence in words
    assert f"In a sample of {len(account.sample.nodes)} nodes" in words
    assert f'<img alt="{account.sentence}"' in account._repr_html_()


@pytest.mark.parametrize("name, node", [("a.html", None), ("a.svg", 1)])
def test_the_account_is_no_page_and_has_no_node(tmp_path, name, node):
    with pytest.raises(InputError, match="the account"):
        kplex.draw(G, 3, tmp_path / name, picture="account", node=node)
