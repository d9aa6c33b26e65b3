"""The report of `kplex compare` as text: tree sizes and times, graphs solved, and plots."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.style import Style
from rich.text import Text

from kplex.text import counted, printable
from kplex_explorer.experiments.batch import Batch
from kplex_explorer.experiments.jobs import Configuration, Job, JobLimits
from kplex_explorer.experiments.summary import counts_solved, trees_and_times
from kplex_explorer.terminal.painting.plot import Series, line_plot
from kplex_explorer.terminal.palette import DARK_PALETTE

_PLOT_HEIGHT, _WIDEST = 15, 110
# With fewer graphs than this, a plot for each k would be a few bare steps.
_GRAPHS_FOR_A_PLOT_PER_K = 10
_SHORTEST_TIME = 1e-4
# The terminal's own colours suit any background. With four, a variant keeps its colour under
# both rule sets.
_PALETTE = replace(
    DARK_PALETTE,
    muted=Style(dim=True),
    link=Style(dim=True),
    series=tuple(Style(color=hue) for hue in ("magenta", "yellow", "cyan", "green")),
)


def report(batch: Batch, width: int, with_plots: bool = True) -> Text:
    """The whole report on a batch, which must have at least one measured run."""
    return Text("\n").join(_lines(batch, min(width, _WIDEST), with_plots))


def _lines(batch: Batch, width: int, with_plots: bool) -> Iterator[Text]:
    configurations = list(dict.fromkeys(job.configuration for job in batch.jobs))
    by_rules: dict[str, list[Configuration]] = {}
    for configuration in configurations:
        by_rules.setdefault(_rules(configuration), []).append(configuration)
    names = {c: c.heading + (f" {c.rules}" if len(by_rules) > 1 else "") for c in configurations}

    for rules, group in by_rules.items():
        yield _title("Tree sizes and times", f"{rules} · one thread")
        yield from trees_and_times(batch, group, width)
        yield Text()
    if legend := list(_legend(batch, configurations)):
        yield from (Text(" · ".join(legend), "dim"), Text())
    yield _title("Graphs solved", _limits(batch.jobs[0].limits))
    yield from counts_solved(batch, names)
    if with_plots and len({job.file for job in batch.jobs}) > 1:
        yield from _plots(batch, names, width)
    if problems := list(_problems(batch)):
        yield from (Text(), *problems)


def _title(title: str, details: str) -> Text:
    return Text.assemble((title, "bold"), (f" · {details}", "dim"))


def _rules(configuration: Configuration) -> str:
    without = ", ".join(sorted(configuration.without))
    return f"{configuration.rules} rules" + (f" without {without}" if without else "")


def _limits(limits: JobLimits) -> str:
    parts = [f"{limits.seconds:,g} s"] if limits.seconds else []
    parts += [counted(limits.nodes, "node")] if limits.nodes else []
    return f"within {' and '.join(parts)} each" if parts else "no limit"


def _legend(batch: Batch, configurations: Sequence[Configuration]) -> Iterator[str]:
    if any(configuration.inprocessing for configuration in configurations):
        yield "+IP: with inprocessing"
    if not all(run.optimal for run in batch.measured.values()):
        yield ">: stopped at the limit"
    if batch.pending:
        yield "a dot: not run yet"


def _plots(batch: Batch, names: dict[Configuration, str], width: int) -> Iterator[Text]:
    ks = sorted({job.k for job in batch.jobs})
    is_many = len(batch.instances()) >= _GRAPHS_FOR_A_PLOT_PER_K * len(ks)
    for group in [[k] for k in ks] if is_many else [ks]:
        jobs = [job for job in batch.measured if job.k in group]
        if any(batch.measured[job].optimal for job in jobs):
            yield Text()
            yield _title("Solved over time", f"k={', '.join(map(str, group))}")
            series = solved_over_time(batch, jobs, names)
            height = min(_PLOT_HEIGHT, 5 + 2 * len(jobs) // len(names))
            yield line_plot(
                series, width, height, _PALETTE, x_label="seconds", y_label="solved", log_x=True
            )


def solved_over_time(
    batch: Batch, jobs: Sequence[Job], names: dict[Configuration, str]
) -> list[Series]:
    """For each configuration, how many jobs it solved within each time. All span the same times."""
    times = {job: max(batch.measured[job].seconds, _SHORTEST_TIME) for job in jobs}
    solved = [job for job in jobs if batch.measured[job].optimal]
    start, end = min(times.values()) / 2, max(times.values()) * 2
    series: list[Series] = []
    for configuration, name in names.items():
        ends = sorted(times[job] for job in solved if job.configuration == configuration)
        steps = [(seconds, count) for count, seconds in enumerate(ends, start=1)]
        series.append((name, [(start, 0), *steps, (end, len(ends))]))
    return series


def _problems(batch: Batch) -> Iterator[Text]:
    for name, why in batch.bad_files.items():
        yield Text.assemble((printable(f"Skipped {name}: "), "yellow"), printable(why))
    for job, why in batch.failed.items():
        yield Text.assemble((printable(f"Failed {job}: "), "red"), printable(why))
    instances = batch.instances()
    for instance in batch.disagreements():
        title = f"The sizes for {instance.graph} at k={instance.k} disagree. Please report this."
        yield Text(printable(title), "bold red")
        for job in instances[instance]:
            if run := batch.measured.get(job):
                options = job.configuration.options(job.k)
                yield Text(f"  {options}: found {run.size}, at most {run.upper_bound}")
