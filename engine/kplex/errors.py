"""The errors that a caller can cause."""


class InputError(ValueError):
    """A graph, file or option cannot be used. The message is written for the person who gave it.

    Examples
    --------
    >>> import kplex
    >>> kplex.max_kplex([("a", "b")], k=0)
    Traceback (most recent call last):
    kplex.errors.InputError: k must be a whole number of at least 1, not 0
    """


class Cancelled(Exception):
    """Raise this in a progress callback to stop long work. A search returns its best so far.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> def stop(progress):
    ...     raise kplex.Cancelled
    >>> kplex.max_kplex(nx.gnp_random_graph(150, 0.8, 1), k=5, progress=stop).stopped_by
    'cancelled'
    """


class TooLarge(InputError):
    """A sub-problem does not fit in memory."""


class AmbiguousTable(InputError):
    """A table can be read in several ways. Choosing its columns or its header settles it."""
