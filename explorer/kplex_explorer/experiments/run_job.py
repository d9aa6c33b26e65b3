"""Does one job, in a worker. Local processes and Dask workers run the same function."""

import threading
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version

from kplex.errors import Cancelled, InputError
from kplex.graph import Graph
from kplex.result import Progress
from kplex.solve import max_kplex
from kplex.warm_up import warm_up
from kplex_explorer.experiments.graph_files import GraphFile
from kplex_explorer.experiments.jobs import Job, JobFailure, Measurement, Outcome

# Jobs come graph by graph, so keeping one graph saves nearly all the reading.
_last_read: dict[GraphFile, Graph] = {}
_reading = threading.Lock()


def measure(job: Job, contents: Callable[[], bytes], is_abandoned: Callable[[], bool]) -> Outcome:
    """Solve on one thread. `is_abandoned` is asked ten times a second."""

    def stop_if_abandoned(_: Progress) -> None:
        if is_abandoned():
            raise Cancelled

    warm_up()
    try:
        graph = _graph(job.file, contents)
    except InputError as error:
        return JobFailure(str(error), file_is_bad=True)
    result = max_kplex(
        graph,
        job.k,
        **job.configuration._asdict(),
        threads=1,
        time_limit=job.limits.seconds,
        node_limit=job.limits.nodes,
        progress=stop_if_abandoned,
    )
    if result.stopped_by == "cancelled":
        return JobFailure("it was cancelled")
    return Measurement(
        size=result.size,
        upper_bound=result.upper_bound,
        optimal=result.optimal,
        nodes=result.nodes,
        seconds=round(result.seconds, 6),
        stopped_by=result.stopped_by,
        release=version("kplex-explorer"),
    )


def _graph(file: GraphFile, contents: Callable[[], bytes]) -> Graph:
    with _reading:
        if file not in _last_read:
            _last_read.clear()
            source = replace(file.source, name=file.path.name)
            _last_read[file] = source.load(data=contents())
        return _last_read[file]
