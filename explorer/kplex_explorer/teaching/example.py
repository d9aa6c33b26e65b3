"""A lecturer's own example, as the lesson and the handouts use it."""

from kplex_explorer.inputs.example import STAGES, Example, Question
from kplex_explorer.inputs.example_reading import is_example, read_example

__all__ = ["STAGES", "Example", "Question", "is_example", "read_example"]
