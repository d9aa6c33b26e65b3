"""Tells the reader's notes that may change an answer from those that only record routine work."""

import re

# A note that is not listed counts as one that matters, so a new one is never hidden by mistake.
_ROUTINE = re.compile(
    r"Line \d+ was taken for (a header|the size of)"
    r"|The text above line \d+ was taken for a title"
    r"|Columns \d+ and \d+ were taken for the edges' ends"
    r"|Dropped [\d,]+ (loops?\.|edges? that repeated)"
    r"|Repeats of the header"
    r"|Lines that start with .* were taken for comments"
    r"|Vertices go by their"
    r'|Read (".*" from the archive|the workbook\'s sheet ".*")\.$'
    r"|Partitions, vectors"
)


def may_change_answer(note: str) -> bool:
    """Whether a sentence of `Graph.notes` tells of a doubt or a loss that bears on the answer."""
    return not _ROUTINE.match(note)
