"""Runs a move, which the explorer would take a slice at a time, to its end."""


def finish(move):
    try:
        while True:
            next(move)
    except StopIteration as end:
        return end.value
