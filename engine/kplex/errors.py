"""The errors that a caller can cause."""


class InputError(ValueError):
    """A graph, file or option cannot be used. The message is written for the person who gave it."""


class Cancelled(Exception):
    """Raised by a progress callback to abandon long work."""


class TooLarge(InputError):
    """A sub-problem does not fit in memory."""


class AmbiguousTable(InputError):
    """A table can be read in several ways. Choosing its columns or its header settles it."""
