import pytest

from kplex_explorer.window.allowed_hosts import is_own_host, is_own_origin


@pytest.mark.parametrize(
    "host", ["127.0.0.1:80", "[::1]:80", "LocalHost", "localhost.:9", "a.test"]
)
def test_addresses_and_known_names_are_ours(host):
    assert is_own_host(host, ["A.test:443"])


@pytest.mark.parametrize(
    "host",
    ["", "[", "b.test", "localhost.b.test", "127.0.0.1.b.test", "b@localhost", "localhost/b"],
)
def test_other_names_are_not(host):
    assert not is_own_host(host, ["a.test", ""])


def test_an_origin_must_match_the_host_and_its_port():
    origins = [None, "http://localhost:80", "http://localhost:81", "null", "", "http://["]
    assert [is_own_origin(each, "localhost:80") for each in origins] == [True] * 2 + [False] * 4
