"""Writes an example over the text that it came from, so that a person's own lines stay."""

from kplex_explorer.inputs.edge_words import comment_in, quoted
from kplex_explorer.inputs.example import FORMAT, STAGES, VERSION, Example
from kplex_explorer.inputs.example_reading import entries_of, lines_of, parse_example

_WIDTH = 76
_BLANK = f"""\
{FORMAT} {VERSION}
k: 2
S:
lb: 0
vertices:
edges:

# Add your own words with lines like these, without the #.
# The stages are {", ".join(STAGES)}.
# title: My example
# caption pub: Watch which member is picked first.
# question dise: Does a smaller bound prune more, or less?
# wrong: Less
# right: More
"""


def example_text(example: Example) -> str:
    """Rewrites those of k, S, lb, the vertices and the edges that differ from `example.text`."""
    text = example.text or _BLANK
    before, entries = parse_example(text), entries_of(text)
    lines = {number: [line] for number, line in enumerate(lines_of(text.rstrip("\r\n")), 1)}
    words = {
        "k": [str(example.k)],
        "S": [quoted(v) for v in example.S],
        "lb": [str(example.lb)],
        "vertices": [quoted(v) for v in example.vertices],
        "edges": [f"{quoted(u)}-{quoted(v)}" for u, v in example.edges],
    }
    changed = {key for key in words if getattr(before, key) != getattr(example, key)}
    if changed & {"vertices", "edges"}:
        changed |= {"vertices", "edges"}  # either can name a vertex, and so fix the order
    for key in (key for key in words if key in changed):
        numbers = [number for entry in entries if entry.key == key for number in entry.lines]
        for number in numbers:
            lines[number] = list(filter(None, [comment_in(lines[number][0])]))
        lines.setdefault(numbers[0] if numbers else len(lines) + 1, []).extend(
            _wrapped(key, words[key])
        )
    ending = "\r\n" if "\r\n" in text else "\n"
    return "".join(line + ending for group in lines.values() for line in group)


def _wrapped(key: str, words: list[str]) -> list[str]:
    lines = [f"{key}:"]
    for word in words:
        if len(lines[-1]) + len(word) >= _WIDTH:
            lines.append(" ")
        lines[-1] += f" {word}"
    return lines
