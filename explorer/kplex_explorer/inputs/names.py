"""Lists of names, and numbers, as people type them."""

import csv
import math

from kplex.errors import InputError


def split_names(text: str) -> list[str]:
    """One row of CSV, so that a name in double quotes may hold commas."""
    try:
        rows = list(csv.reader([text], skipinitialspace=True, strict=True))
    except csv.Error:
        advice = 'put a name that holds a comma in double quotes, as in a,"b, c"'
        raise InputError(f"cannot split {text!r}: {advice}") from None
    return [name.strip() for name in rows[0]]


def finite_number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"must be a number, such as 2 or 0.5, not {text!r}")
    return number
