"""What the table, the plot and the caption of the shrinking show of a snapshot."""

from kplex.explaining.narration import vertices
from kplex.text import counted
from kplex_explorer.driving.snapshot import Snapshot
from kplex_explorer.pictures.levels import LevelsScene
from kplex_explorer.pictures.waves import Wave


def levels_scene(s: Snapshot) -> LevelsScene:
    size = (s.graph.vertex_count, s.graph.edge_count)
    return LevelsScene(*size, s.levels, s.shown_lb, s.tally, s.rounds_done)


def wave_text(wave: Wave, k: int) -> tuple[str, str]:
    """A title, and which property is removing what, and why."""
    rounds = f"round {wave.first_round}"
    if wave.last_round > wave.first_round:
        rounds = f"rounds {wave.first_round} to {wave.last_round}"
    place, goal = f"lb {wave.lb}, {rounds}", f"To beat lb {wave.lb},"
    degree = counted(wave.lb - k + 1, "neighbour")
    cone = counted(wave.lb - 2 * k + 1, "common neighbour")
    edges = counted(wave.edges_by_cone, "edge")
    if not wave.edges_by_cone:
        return f"Property 1 at {place}", (
            f"{goal} a vertex needs at least {degree}. Property 1 is removing "
            f"{vertices(wave.vertices)} with fewer, and each loss may leave others short."
        )
    if not wave.vertices:
        return f"Property 2 at {place}", (
            f"{goal} the two ends of an edge need at least {cone}. Property 2 is removing "
            f"{edges} with fewer."
        )
    return f"Both properties at {place}", (
        f"{goal} a vertex needs {degree} and an edge {cone}. Property 1 is removing "
        f"{vertices(wave.vertices)} with fewer, and Property 2 {edges}."
    )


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
