import csv
import io
import json
import signal

import networkx as nx
import pytest

KARATE = ("list", "karate", "-k", 2, "--min-size", 4)


@pytest.fixture
def endless(tmp_path):
    nx.write_edgelist(nx.gnp_random_graph(150, 0.6, seed=1), tmp_path / "g.txt", data=False)
    return ("list", tmp_path / "g.txt", "-k", 3, "--min-size", 5)


def test_every_format_holds_the_same_kplexes(kplex, answer):
    whole, text = answer(*KARATE), kplex(*KARATE)
    expected = sorted(whole["kplexes"])
    assert (len(expected), whole["count"], whole["complete"]) == (114, 114, True)
    assert sorted(line.split(", ") for line in text.out.splitlines()) == expected
    assert "114 maximal 2-plexes of at least 4 vertices" in text.err
    *lines, last = map(json.loads, kplex(*KARATE, "--jsonl").out.splitlines())
    assert sorted(line["vertices"] for line in lines) == expected and last["complete"]
    table = {}
    for row in csv.DictReader(io.StringIO(kplex(*KARATE, "--csv").out)):
        table.setdefault(row["kplex"], []).append(row["vertex"])
    assert sorted(table.values()) == expected
    assert answer(*KARATE, "--count")["sizes"] == whole["sizes"]


def test_labels_stay_text(kplex, answer, awkward):
    path, labels = awkward
    assert sorted(answer("list", path, "--min-size", 2)["kplexes"][0]) == sorted(labels)
    text = kplex("list", path, "--min-size", 2).out
    assert "\x1b" not in text and '"a, b"' in text


def test_limits_are_marked(kplex, answer, endless):
    cut = answer(*KARATE, "--limit", 5)
    assert (len(cut["kplexes"]), cut["complete"], cut["stopped_by"]) == (5, False, "limit")
    assert "incomplete (limit)" in kplex(*KARATE, "--limit", 5, "--csv").err
    assert "incomplete (time limit)" in kplex(*endless, "--count", "--time-limit", 0.05).out


def test_ctrl_c_ends_with_a_last_line(spawn, endless):
    process = spawn(*endless, "--jsonl")
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    last = json.loads(process.stdout.readlines()[-1])
    assert (process.wait(60), last["complete"], last["stopped_by"]) == (130, False, "cancelled")


def test_a_closed_pipe_ends_it_quietly(spawn, endless):
    process = spawn(*endless)
    process.stdout.readline()
    process.stdout.close()
    assert process.wait(60) == 141
    assert "Traceback" not in process.stderr.read()


def test_why_explains_a_listing(kplex, answer):
    members = ",".join(answer(*KARATE)["kplexes"][0])
    node = answer("why", *KARATE[1:], "--set", members)["node"]
    shown = kplex("why", *KARATE[1:], "--node", node).out
    assert "Listed." in shown and "--min-size 4" in shown
