"""Write the bundled graphs and their index: `python sample_graphs/make_samples.py`.

The output is the same on every run, except that `stdlib` follows the Python that runs this.
"""

import ast
import gzip
import json
import platform
import random
import string
import sysconfig
import warnings
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path

import networkx as nx

from kplex_explorer.inputs.samples import INDEX

TINY_SEED = 797
SPARSE_SEED = 5
GZIP_ABOVE_BYTES = 50_000

Named = list[tuple[str, str]]
Numbered = list[tuple[int, int]]


def figure1() -> Named:
    """Ordered so that v1 to v8 first appear in that order, which is how they get numbered."""
    pairs = "12 13 14 15 26 17 38 24 25 34 37 45 47 56 57 68 78"
    return [(f"v{pair[0]}", f"v{pair[1]}") for pair in pairs.split()]


def tiny(seed: int = TINY_SEED) -> Named:
    """Twelve letters, each with a neighbour, linked unevenly so that reduction has work to do."""
    rng = random.Random(seed)
    pull = {letter: rng.uniform(0.35, 0.95) for letter in string.ascii_lowercase[:12]}
    while True:
        edges = [(u, v) for u, v in combinations(pull, 2) if rng.random() < pull[u] * pull[v]]
        if {end for edge in edges for end in edge} == set(pull):
            return edges


def sparse(seed: int = SPARSE_SEED, vertex_count: int = 20_000) -> Numbered:
    """Overlapping communities on a thin background.

    The larger a community, the looser it is, yet the higher its degrees. So the degeneracy order
    ends in one that holds only small k-plexes, and better ones turn up as the search moves out.
    """
    rng = random.Random(seed)
    # Squaring favours early vertices, which become hubs.
    edges = {(int(v * rng.random() ** 2), v) for v in range(1, vertex_count) for _ in range(2)}
    ladder = [(150, 0.27), (84, 0.44), (62, 0.56), (50, 0.66), (42, 0.74), (36, 0.8), (31, 0.87)]
    ladder += [(27, 0.92), (24, 0.97)]
    crowd = [(6 + int(24 * rng.random() ** 3), rng.uniform(0.4, 0.75)) for _ in range(450)]
    for size, density in ladder + crowd:
        members = sorted(rng.sample(range(vertex_count // 3), size))
        edges.update(pair for pair in combinations(members, 2) if rng.random() < density)
    return sorted(edges)


def far_apart(words: Sequence[int], distance: int) -> Numbered:
    """Joins the binary words that differ in at least `distance` places."""
    pairs = combinations(range(len(words)), 2)
    return [(u, v) for u, v in pairs if (words[u] ^ words[v]).bit_count() >= distance]


def stdlib() -> Named:
    """Joins two modules of the standard library, its tests included, if one imports the other."""
    top = Path(sysconfig.get_path("stdlib"))
    files = {
        ".".join(path.relative_to(top).with_suffix("").parts).removesuffix(".__init__"): path
        for path in top.rglob("*.py")
        # Leaves out site-packages and the build's own configuration.
        if all(part.isidentifier() for part in path.relative_to(top).with_suffix("").parts)
    }
    edges = {
        (min(module, other), max(module, other))
        for module, path in files.items()
        for other in _imports(path, path.parent.relative_to(top).parts)
        if other in files and other != module
    }
    return sorted(edges)


def _imports(path: Path, package: tuple[str, ...]) -> Iterator[str]:
    """Each dotted name that a file imports, whether or not it is a module."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(path.read_bytes())
    except SyntaxError:  # Some test files are malformed on purpose.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parent = package[: len(package) + 1 - node.level] if node.level else ()
            base = ".".join([*parent, node.module] if node.module else parent)
            yield base
            yield from (f"{base}.{alias.name}" for alias in node.names)


def as_csv(edges: Named) -> tuple[str, str]:
    return ".csv", "source,target\n" + "".join(f"{u},{v}\n" for u, v in edges)


def as_dimacs(edges: Numbered) -> tuple[str, str]:
    header = f"p edge {max(map(max, edges)) + 1} {len(edges)}\n"
    return ".clq", header + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges)


def write(
    name: str, content: tuple[str, str], k: int, shows: str, source: str, **more: object
) -> object:
    """Writes one sample and returns its row of the index."""
    suffix, text = content
    data = text.encode()
    if len(data) > GZIP_ABOVE_BYTES:
        suffix, data = f"{suffix}.gz", gzip.compress(data, mtime=0)
    INDEX.with_name(name + suffix).write_bytes(data)
    return {"name": name, "file": name + suffix, "k": k, "shows": shows, "source": source, **more}


def main() -> None:
    INDEX.parent.mkdir(exist_ok=True)
    rows = [
        write(
            "figure1",
            as_csv(figure1()),
            k=3,
            shows="The paper's example of PUB 8 and DisePUB 6, worked in the lesson. Its own "
            "search ends at the root.",
            source="Rebuilt from the paper's Examples 1 and 2; the edges among v4 to v8 are ours.",
            S=["v1", "v2", "v3"],
        ),
        write(
            "tiny",
            as_csv(tiny()),
            k=3,
            shows="A whole search on one screen, with a prune, an improvement and a reduction.",
            source=f"Random, from seed {TINY_SEED}.",
        ),
        write(
            "karate",
            as_dimacs(list(nx.karate_club_graph().edges)),
            k=4,
            shows="Friendships in a karate club: a real network small enough to follow by eye.",
            source="Wayne Zachary's field study (1977), as shipped with networkx.",
        ),
        write(
            "lesmis",
            as_csv(list(nx.les_miserables_graph().edges)),
            k=6,
            shows="Characters who meet in Les Misérables: reduction strips away the minor ones.",
            source="Donald Knuth's Stanford GraphBase (1993), as shipped with networkx.",
        ),
        write(
            "stdlib",
            as_csv(stdlib()),
            k=2,
            shows="Which Python modules import which: a few hubs, and a core with familiar names.",
            source=f"The import statements of Python {platform.python_version()}'s standard "
            "library and its tests.",
        ),
        write(
            "sparse",
            as_dimacs(sparse()),
            k=4,
            shows="20,000 vertices and a poor first solution: each rise of lb shrinks the graph.",
            source=f"Random overlapping communities, from seed {SPARSE_SEED}.",
        ),
        write(
            "johnson8-4-4",
            as_dimacs(far_apart([word for word in range(256) if word.bit_count() == 4], 4)),
            k=2,
            shows="Dense and symmetric: reduction removes nothing, so the bound does all the work.",
            source="DIMACS, by definition: 8-bit words of weight 4, joined at distance 4 or more.",
        ),
        write(
            "hamming6-2",
            as_dimacs(far_apart(range(64), 2)),
            k=4,
            shows="Only 64 vertices, but millions of nodes: one to run at full speed.",
            source="DIMACS, by definition: 6-bit words, joined at distance 2 or more.",
        ),
    ]
    INDEX.write_text(json.dumps(rows, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
