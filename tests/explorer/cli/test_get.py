import shutil
import ssl
import subprocess

import pytest

from app_driver import Driver, until
from kplex import read_graph
from kplex_explorer.inputs import download
from kplex_explorer.inputs.published import all_published, find_published, graphs_folder
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.dialogs.download import DownloadDialog


def test_the_list_gives_sizes_and_credit(kplex, answer):
    text = kplex("get").out
    assert "568,309" in text and "Traud, Mucha and Porter" in text
    graphs = answer("get")["graphs"]
    assert all(each["path"] is None and not find_sample(each["name"]) for each in graphs)
    assert not graphs_folder().exists()


def test_the_listed_counts_are_those_of_the_public_copies(test_data):
    copies = {
        path.name.removesuffix(".clq.gz").replace("_", "-").replace(".", "-"): path
        for path in (test_data / "graphs").glob("*.clq.gz")
    } | {"thrones": test_data / "files" / "got-edges.csv"}
    known = [each for each in all_published() if each.name in copies]
    assert len(known) >= 16
    for each in known:
        graph = read_graph(copies[each.name])
        assert (graph.vertex_count, graph.edge_count) == (each.vertices, each.edges), each.name


@pytest.mark.parametrize("command", ["solve", "info", "explore", "why", "compare"])
def test_nothing_is_fetched_unasked(kplex, publisher, command):
    ran = kplex(command, "toy", *["--node", 0] * (command == "why"))
    assert ran.status == 2 and "`kplex get toy`" in ran.err
    assert kplex("get").status == 0 and publisher.asked == []


@pytest.mark.parametrize("behaviour", ["good", "redirect"])
def test_a_fetched_name_works_like_a_samples(kplex, answer, publisher, behaviour, tmp_path):
    publisher.behaviour = behaviour
    assert "Made for this test." in kplex("get", "toy").out
    asked = len(publisher.asked)
    assert answer("get", "toy")["path"] == str(graphs_folder() / "toy.zip")
    solved = answer("solve", "toy")
    assert (solved["graph"]["name"], solved["k"], solved["size"]) == ("toy", 1, 3)
    assert len(publisher.asked) == asked
    assert [path.name for path in graphs_folder().iterdir()] == ["toy.zip"]


@pytest.mark.parametrize(
    ("behaviour", "cause"),
    [
        ("page", "a web page"),
        ("missing", "status 404"),
        ("login", "let browsers in"),
        ("refuse", "refused the download (status 403)"),
        ("cut", "cut after 100 of"),
        ("cut unannounced", "cannot be read"),
        ("hang up", "was cut"),
        ("junk", "cannot be read"),
        ("other", "instead of 4 and 4"),
        ("slow", "silent"),
    ],
)
def test_a_failure_is_named_and_loses_nothing(kplex, publisher, monkeypatch, behaviour, cause):
    assert kplex("get", "toy").status == 0
    path = find_published("toy").path
    before, publisher.behaviour = path.read_bytes(), behaviour
    if behaviour == "slow":
        monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.2)
    ran = kplex("get", "toy", "--fresh")
    assert ran.status == 2 and cause in ran.err
    assert path.read_bytes() == before and list(graphs_folder().iterdir()) == [path]


def test_a_folder_that_cannot_be_made_names_the_variable(kplex, publisher):
    graphs_folder().write_text("in the way")
    assert "KPLEX_GRAPHS" in kplex("get", "toy").err


def test_a_wrong_name_gets_advice(kplex):
    assert "Did you mean brock200-2?" in kplex("get", "brock200_2").err
    assert "is a sample" in kplex("get", "karate").err
    assert "dolphins, from `kplex get`" in kplex("solve", "dolphin").err


@pytest.mark.parametrize("behaviour", ["good", "refuse", "page", "other", "cut"])
def test_the_second_address_serves_only_when_the_first_fails(answer, publisher, behaviour):
    first = publisher.offer["address"]
    publisher.offer["second_address"] = first.replace("toy.zip", "moved")
    publisher.behaviour = behaviour
    assert answer("get", "toy")["address"] == first
    assert publisher.asked == ["/toy.zip"] + ["/moved"] * (behaviour != "good")
    assert answer("solve", "toy")["size"] == 3


@pytest.fixture(params=["refusal", "certificate", "http:/127.0.0.1", "http://127.0.0.1:port"])
def advice(request, publisher, monkeypatch, tmp_path):
    """Makes the download fail in one way, and gives a word that only its advice has."""
    if request.param == "refusal":
        publisher.behaviour = "refuse"
        return "browsers"
    if request.param != "certificate":
        monkeypatch.setenv("no_proxy", "")
        monkeypatch.setenv("http_proxy", request.param)
        return "http://HOST:PORT"
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key -out cert"
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    accept = publisher.get_request

    def accept_with_tls():
        connection, client = accept()
        return context.wrap_socket(connection, server_side=True), client

    publisher.get_request = accept_with_tls
    publisher.offer["address"] = publisher.offer["address"].replace("http:", "https:")
    return "Certificates.command"


def test_the_command_gives_each_cause_its_own_advice(kplex, advice):
    ran = kplex("get", "toy")
    words = ("browsers", "http://HOST:PORT", "Certificates.command", "again")
    assert ran.status == 2 and [word for word in words if word in ran.err] == [advice]


@pytest.mark.asyncio
async def test_the_dialog_gives_the_advice_too(advice):
    async with KplexApp().run_test() as pilot:
        await pilot.app.push_screen(DownloadDialog(find_published("toy")))
        await until(lambda: "cannot get" in Driver(pilot).text)
        await pilot.pause()
        assert advice in Driver(pilot).text
