"""What the table and the plot of the shrinking show of a snapshot."""

from kplex.explaining.narration import vertices
from kplex.text import counted
from kplex_explorer.driving.snapshot import Snapshot
from kplex_explorer.pictures.levels import LevelsScene


def levels_scene(s: Snapshot) -> LevelsScene:
    return LevelsScene(s.graph.vertex_count, s.graph.edge_count, s.levels, s.shown_lb)


def level_text(s: Snapshot) -> tuple[str, str]:
    level = next((level for level in s.levels if level.lb == s.shown_lb), None)
    if level is None:
        return "Before any reduction", "The graph as it was read."
    title = f"The graph at lb {level.lb}"
    if not level.rounds:
        return title, "Every vertex and edge that is left passes both properties, so nothing goes."
    return title, (
        f"Property 1 removed {vertices(level.vertices_by_degree)} and with "
        f"them {counted(level.edges_with_vertices, 'edge')}; Property 2 removed "
        f"{counted(level.edges_by_cone, 'edge')}. That took {counted(len(level.rounds), 'round')}."
    )
