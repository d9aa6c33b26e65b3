import networkx as nx

import kplex
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.terminal.painting.partition import draw_partition
from kplex_explorer.terminal.palette import DARK_PALETTE


def test_a_large_partition_opens_on_b_and_the_picks_with_whole_labels():
    search = kplex.Search(nx.gnp_random_graph(400, 0.99, seed=1), k=4, rules="paper")
    e = search.explain(151)
    matrix = draw_partition(PartitionScene(e, e.parts, B=e.B), 84, 9, DARK_PALETTE)
    assert len(e.S) > 50
    assert matrix.visible_columns < len(e.C)
    lines = [matrix.line(y, matrix.focus_x, 0).plain for y in range(9)]

    def marked(line, glyph):
        columns = [x for x, character in enumerate(line) if character == glyph]
        return [int("".join(head[x] for head in lines[: matrix.header])) for x in columns]

    b_row, first_pick = lines[matrix.header : matrix.header + 2]
    assert marked(b_row, "◆") == list(e.B) != []
    assert marked(first_pick, "■") == list(e.parts[0].members)
