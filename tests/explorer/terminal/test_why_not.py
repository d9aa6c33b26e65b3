import json
import shlex

import pytest

from app_driver import exploring
from kplex import Search, max_kplex
from kplex_explorer import cli
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.session.commands import best_with_vertex

pytestmark = pytest.mark.slow


async def test_a_vertex_says_why_it_is_not_in_the_answer_and_its_search_can_be_stepped():
    expected = max_kplex(GraphSource("karate").load(), 3, containing="17").size
    async with exploring("karate", 3, (80, 24)) as app:
        await app.press("r")
        s = await app.fill("slash", "1", "7")
        assert "17" not in s.best and "h: why not in the answer?" in app.text
        s = await app.press("h")
        assert (
            "17" in s.constrained_answer.members and len(s.constrained_answer.members) == expected
        )
        assert "only in the answer" in app.text and "h steps through" in app.text
        s = await app.press("h")
        assert s.explanation.options.containing == ("17",)
        assert "--containing 17" in app.screen.link.request.command()
        while s.step.kind != "optimal":
            s = await app.press("right")
        assert len(s.best) == expected and "17" in s.best
        s = await app.press("h")
        assert not s.explanation.options.constraints


async def test_a_member_is_asked_whether_it_is_needed():
    async with exploring("tiny", 3) as app:
        member = (await app.press("r")).best[0]
        await app.fill("slash", *member)
        s = await app.press("h")
        assert member not in s.constrained_answer.members
        assert len(s.constrained_answer.members) == max_kplex(s.graph, 3, avoiding=member).size


def test_running_out_of_time_is_said():
    graph = GraphSource("hamming6-2").load()
    result = max_kplex(graph, 3, containing=graph.labels[0], time_limit=1e-9)
    text = best_with_vertex._verdict(result, graph.labels[:60], "#1", False)
    assert text.startswith("Not settled, as time ran out")


def test_the_flags(capsys):
    flags = shlex.split("karate -k 2 --containing '#17,6' --avoiding 1 --json")
    assert cli.main(["solve", *flags]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["containing"], record["avoiding"]) == (["6", "17"], ["1"])
    assert {"6", "17"} <= set(record["vertices"]) and "1" not in record["vertices"]
    assert cli.main(["why", *flags, "--vertex", "1"]) == 0
    assert json.loads(capsys.readouterr().out)["rule"] == "constraint"
    assert cli.main(["solve", "karate", "-k", "1", "--containing", "17,30"]) == 0
    assert "No 1-plex holds #17 and #30" in capsys.readouterr().out


async def test_every_view_shows_a_required_vertex_joining_and_being_lost():
    sides = {"containing": ("1", "17")}
    search = Search(GraphSource("karate").load(), 5, **sides)
    nodes = {e.reason: e.node for e in iter(search.step, None)}
    for reason, words in (("required", "S still lacks"), ("lost required", "must hold")):
        async with exploring("karate", 5, node=nodes[reason], **sides) as app:
            await app.press("2", "3", "4", "5", "1")
            assert words in app.text
