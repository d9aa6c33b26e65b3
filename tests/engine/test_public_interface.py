"""What `help()` says of the public names, and of every type that they return."""

import dataclasses
import inspect
import math
import re
import subprocess
import sys
import typing

import networkx as nx
import pytest

import kplex
from kplex.explain.fates import ConstraintRemoval
from kplex.options import ListingOptions

# Returned where the annotation names a base class, or names nothing.
UNANNOTATED = [ConstraintRemoval, ListingOptions]


def public_members(cls):
    """The properties and methods that this package gives a class."""
    for name, member in inspect.getmembers(cls):
        function = member.fget if isinstance(member, property) else member
        if not name.startswith("_") and inspect.isroutine(function) and is_ours(function):
            yield name, member, function


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("kplex.")


def types_in(annotation):
    if isinstance(annotation, type) and is_ours(annotation):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from types_in(argument)


def returned_by(function):
    annotation = function.__annotations__.get("return")
    is_quoted = isinstance(annotation, str)
    return types_in(function.__globals__.get(annotation) if is_quoted else annotation)


def public_things():
    found, waiting = [], [*(getattr(kplex, name) for name in kplex.__all__), *UNANNOTATED]
    while waiting:
        thing = waiting.pop()
        if thing in found:
            continue
        found.append(thing)
        if not isinstance(thing, type):
            waiting += returned_by(thing)
            continue
        for _, _, function in public_members(thing):
            waiting += returned_by(function)
        for field in dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ():
            waiting += types_in(field.type)
    return found


def explained_in(doc):
    """The names that head a numpydoc entry with a description."""
    heads = re.findall(r"(?m)^([\w*, ]+?)(?: : .*)?\n    \S", doc)
    return {name.strip("* ") for head in heads for name in head.split(",")}


def names_to_explain(thing):
    if thing is kplex.Listing:  # only `list_kplexes` makes one
        return set(vars(kplex.list_kplexes([(0, 1)], 1, 2)))
    if isinstance(thing, type) and issubclass(thing, Exception):
        return set()
    return set(inspect.signature(thing).parameters)


def test_the_walk_reaches_deeply_nested_types():
    names = {thing.__name__ for thing in public_things()}
    assert {"Forecast", "ReductionRound", "Part", "Whereabouts", "ResultAtK", "SetFate"} <= names


@pytest.mark.parametrize("thing", public_things(), ids=lambda thing: thing.__name__)
def test_help_explains_everything_with_an_example(thing):
    doc = inspect.cleandoc(thing.__doc__ or "")
    assert ">>> " in doc
    names = {name for name in names_to_explain(thing) if not name.startswith("_")}
    assert names - explained_in(doc) == set()
    for name, member, function in public_members(thing) if isinstance(thing, type) else ():
        assert (doc := inspect.getdoc(member)), name
        for parameter in inspect.signature(function).parameters.keys() - {"self"}:
            assert f"`{parameter}`" in doc or parameter in explained_in(doc), (name, parameter)


def test_errors_and_the_kplex_check_load_without_numba():
    code = (
        "import sys, kplex; assert issubclass(kplex.errors.TooLarge, kplex.InputError); "
        "import kplex.kplex_check; assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("limit", [0, -1, math.nan, "5"])
def test_every_time_limit_is_checked_alike(limit, tmp_path):
    G = nx.karate_club_graph()
    for call in (
        kplex.Search(G, 4).true_best,
        lambda time_limit: kplex.max_kplex(G, 4, time_limit=time_limit),
        lambda time_limit: kplex.max_kplex_by_k(G, [4], time_limit=time_limit),
        lambda time_limit: kplex.list_kplexes(G, 4, 8, time_limit=time_limit),
        lambda time_limit: kplex.draw(G, 4, tmp_path / "a.svg", time_limit=time_limit),
    ):
        with pytest.raises(kplex.InputError, match="a number of seconds above 0"):
            call(time_limit=limit)


def test_true_best_can_run_without_a_limit():
    assert len(kplex.Search(nx.karate_club_graph(), 4).true_best(None).vertices) == 8
