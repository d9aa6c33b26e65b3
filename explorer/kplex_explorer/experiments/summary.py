"""A batch's results as the paper's Tables 1 and 2, as JSON and as CSV."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from kplex.text import printable
from kplex_explorer.experiments.batch import Batch
from kplex_explorer.experiments.jobs import Configuration, Job, record
from kplex_explorer.pictures.text import clip
from kplex_explorer.session.export_formats import csv_cell

_GAP = "  "
_SIZE_WIDTH, _SECONDS_WIDTH = 4, 5
_ROUNDED_NODES_WIDTH = 6
_LEAST_NAME_WIDTH = 8


def trees_and_times(
    batch: Batch, configurations: Sequence[Configuration], width: int
) -> Iterator[Text]:
    """Table 2: a section for each k, and a row for each graph that has an outcome."""
    rows = {
        instance: jobs
        for instance, jobs in sorted(batch.instances().items(), key=lambda row: row[0].k)
        if any(job in batch.measured or job in batch.failed for job in jobs)
    }
    longest = max(_LEAST_NAME_WIDTH, *(cell_len(printable(graph)) for graph, _ in rows))

    def numbers_width(nodes_width: int) -> int:
        pair = len(_GAP) + nodes_width + 1 + _SECONDS_WIDTH
        return len(_GAP) + _SIZE_WIDTH + pair * len(configurations)

    most_nodes = max(run.nodes for run in batch.measured.values())
    exact_width = max(len(f">{most_nodes:,}"), _ROUNDED_NODES_WIDTH)
    is_exact = longest + numbers_width(exact_width) <= width
    nodes_width = exact_width if is_exact else _ROUNDED_NODES_WIDTH
    name_width = max(min(longest, width - numbers_width(nodes_width)), _LEAST_NAME_WIDTH)

    def pair(nodes: Text, seconds: Text) -> Text:
        return Text.assemble(_right(nodes, nodes_width), " ", _right(seconds, _SECONDS_WIDTH))

    def line(name: Text, size: Text, cells: Sequence[Text]) -> Text:
        name.align("left", name_width)
        cells = [_right(cell, nodes_width + 1 + _SECONDS_WIDTH) for cell in cells]
        return Text(_GAP).join([name, _right(size, _SIZE_WIDTH), *cells])

    yield line(Text(), Text(), [Text(c.heading, "bold") for c in configurations])
    units = [pair(Text("nodes", "dim"), Text("s", "dim"))] * len(configurations)
    section = None
    for (graph, k), all_jobs in rows.items():
        if k != section:
            if section is not None:
                yield Text()
            section = k
            yield line(Text(f"k={k}", "bold cyan"), Text("size", "dim"), units)
            yield Text("─" * (name_width + numbers_width(nodes_width)), "dim")
        jobs = [job for job in all_jobs if job.configuration in configurations]
        cells = [pair(*cell) for cell in _cells(batch, jobs, is_exact)]
        yield line(Text(clip(graph, name_width)), _size(batch.best(all_jobs)), cells)


def _cells(batch: Batch, jobs: Sequence[Job], is_exact: bool) -> Iterator[tuple[Text, Text]]:
    runs = [batch.measured.get(job) for job in jobs]
    solved = [run.nodes for run in runs if run and run.optimal]
    is_tie = len(solved) == len(runs) and len(set(solved)) == 1
    for job, run in zip(jobs, runs, strict=True):
        if run is None:
            yield Text("failed", "red") if job in batch.failed else Text("·", "dim"), Text()
            continue
        nodes = f"{run.nodes:,}" if is_exact else _rounded(run.nodes)
        if run.optimal:
            style = "bold green" if run.nodes == min(solved) and not is_tie else ""
            yield Text(nodes, style), Text(_seconds(run.seconds))
        else:
            yield Text(f">{nodes}", "dim"), Text("–", "dim")


def _size(best: tuple[int, int] | None) -> Text:
    if best is None:
        return Text()
    size, upper_bound = best
    if size > upper_bound:
        return Text(f"{size}!", "bold red")
    return Text(str(size)) if size == upper_bound else Text(f"≥{size}", "yellow")


def counts_solved(batch: Batch, names: dict[Configuration, str]) -> Iterator[Text]:
    """Table 1: a row for each configuration, and a column for each k."""
    graphs = Counter(k for _, k in batch.instances())
    solved = Counter((j.configuration, j.k) for j, run in batch.measured.items() if run.optimal)
    ks = sorted(graphs)
    name_width = max(map(len, names.values()))
    count_width = max(len(f"k={ks[-1]}"), 2 * len(str(max(graphs.values()))) + 1)

    def line(name: str, cells: Sequence[Text]) -> Text:
        return Text(_GAP).join(
            [Text(name.ljust(name_width)), *(_right(c, count_width) for c in cells)]
        )

    def count(configuration: Configuration, k: int) -> Text:
        counts = [solved[other, k] for other in names]
        style = "bold green" if min(counts) < solved[configuration, k] == max(counts) else ""
        return Text.assemble((str(solved[configuration, k]), style), (f"/{graphs[k]}", "dim"))

    heading = line("", [Text(f"k={k}", "bold cyan") for k in ks])
    yield heading
    yield Text("─" * heading.cell_len, "dim")
    for configuration, name in names.items():
        yield line(name, [count(configuration, k) for k in ks])


def _right(text: Text, width: int) -> Text:
    return Text.assemble(" " * (width - text.cell_len), text)


def _rounded(count: int) -> str:
    """A count in at most five characters, such as 12.3k."""
    if count < 10_000:
        return f"{count:,}"
    value, thousands = float(f"{count:.3g}"), 0
    while value >= 1000:
        value, thousands = value / 1000, thousands + 1
    return f"{value:#.3g}".rstrip(".") + " kMGTPE"[thousands]


def _seconds(value: float) -> str:
    decimals = 3 if value < 0.9995 else 2 if value < 9.995 else 1 if value < 99.95 else 0
    return f"{value:.{decimals}f}"


def _runs(batch: Batch) -> list[dict[str, object]]:
    return [record(job, batch.measured[job]) for job in batch.jobs if job in batch.measured]


def json_fields(batch: Batch) -> dict[str, object]:
    """The record that `kplex compare --json` prints."""
    return {
        "runs": _runs(batch),
        "skipped": [{"graph": name, "error": why} for name, why in batch.bad_files.items()],
        "failed": [
            {"graph": job.file.name, **job.settings(), "error": why}
            for job, why in batch.failed.items()
        ],
        "disagreements": [instance._asdict() for instance in batch.disagreements()],
        "pending": len(batch.pending),
    }


def csv_text(batch: Batch) -> str:
    """One row for each run, under the same names as in JSON."""
    runs = _runs(batch)
    rows = (map(csv_cell, run.values()) for run in runs)
    return "".join(",".join(row) + "\n" for row in (*runs[:1], *rows))
