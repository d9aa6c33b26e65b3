"""Refuses a GRAPH that names nothing, before anything slow is imported."""

import difflib
import os
import sys

from kplex.errors import InputError
from kplex_explorer.inputs.published import all_published
from kplex_explorer.inputs.samples import all_samples
from kplex_explorer.inputs.sources import Source, require_fetched


def require_existing(source: Source) -> None:
    name = source.name
    if name == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("- reads a graph from standard input, but nothing is piped in")
    if name == "-" or source.sample:
        return
    if os.path.isdir(name):
        raise InputError(f"{name} is a folder. Name a graph file inside it.")
    if not os.path.exists(name):
        require_fetched(source)
        offers = {each.name: f"the sample {each.name}" for each in all_samples()}
        offers |= {each.name: f"{each.name}, from `kplex get`" for each in all_published()}
        near = difflib.get_close_matches(name, offers, n=1)
        advice = f"Did you mean {offers[near[0]]}?" if near else "See `kplex samples`."
        raise InputError(f"no such file or sample: {name!r}. {advice}")
    if not os.access(name, os.R_OK):
        raise InputError(f"cannot read {name}: permission denied")
