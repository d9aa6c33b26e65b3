"""Finds a line's cells in a kernel, as `cells.py` would, or declines the line.

The data is UTF-8 and ends with a line feed, which bounds each loop.
"""

from kplex.arrays import Int64s
from kplex.jit import helper, inlined
from kplex.reading.scan import NEWLINE, NINE, PERCENT, SPACE, TAB, ZERO, Bytes, byte_at, skip_blanks

DECLINED = -1

_QUOTE, _HASH, _BRACE, _CLOSING_BRACE, _PARENTHESIS, _SLASH = b'"#{}(/'
_PLUS, _MINUS, _POINT, _COMMA, _SMALL_E, _CAPITAL_E = b"+-.,eE"
# Below the length at which the csv module refuses a cell.
_LONGEST_CELL = 100_000


@inlined
def split_line(data: Bytes, at: int, separator: int, starts: Int64s, ends: Int64s) -> int:
    """Where the next line starts, if this one has as many cells as `starts` has room for.

    A cell that only Python can read is given as empty.
    """
    if _may_be_comment(data, skip_blanks(data, at, SPACE)):
        return DECLINED
    count = 0
    while True:
        while byte_at(data, at) == SPACE or (byte_at(data, at) == TAB and separator == SPACE):
            at += 1
        if separator == SPACE and (byte_at(data, at) == NEWLINE or _is_remark(data, at, count)):
            break
        if separator == SPACE and byte_at(data, at) == _PARENTHESIS:  # a tuple may hold spaces
            return DECLINED
        if byte_at(data, at) == _QUOTE:
            start, end, at = _quoted_cell(data, at + 1, separator)
        else:
            start, end, at = _bare_cell(data, at, separator)
        if count == len(starts) or not _ends_cell(byte_at(data, at), separator):
            return DECLINED
        if at - start > _LONGEST_CELL:
            return DECLINED
        if separator != SPACE:
            start, end = _stripped(data, start, end)
        starts[count], ends[count] = start, end
        count += 1
        if byte_at(data, at) == NEWLINE:
            break
        at += 1
    if separator != SPACE and byte_at(data, at - 1) == _CLOSING_BRACE:  # networkx's attributes
        return DECLINED
    while byte_at(data, at) != NEWLINE:
        at += 1
    return at + 1 if count == len(starts) else DECLINED


@inlined
def _may_be_comment(data: Bytes, at: int) -> bool:
    byte = byte_at(data, at)
    return (byte == _HASH) | (byte == PERCENT) | (byte == _SLASH) or _may_be_wide_blank(data, at)


@inlined
def _is_remark(data: Bytes, at: int, cells_before: int) -> bool:
    byte = byte_at(data, at)
    return cells_before >= 2 and (byte == _HASH) | (byte == _BRACE)


@inlined
def _ends_cell(byte: int, separator: int) -> bool:
    return (byte == separator) | (byte == NEWLINE) | ((byte == TAB) & (separator == SPACE))


@inlined
def _is_text(byte: int) -> bool:
    return (byte != _QUOTE) & ((byte >= SPACE) | (byte == TAB))


@inlined
def _bare_cell(data: Bytes, start: int, separator: int) -> tuple[int, int, int]:
    """The start and end of the text, and the offset at which reading stopped."""
    at = start
    while _is_text(byte_at(data, at)) and not _ends_cell(byte_at(data, at), separator):
        at += 1
    return start, at, at


@helper
def _quoted_cell(data: Bytes, start: int, separator: int) -> tuple[int, int, int]:
    """Like `_bare_cell`. To decline, it stops at the opening quote, which ends no cell."""
    declined, at, is_plain = (start, start, start - 1), start, True
    if separator == SPACE and _is_remark(data, start, 2):
        return declined
    while True:
        # Python's reader drops the spaces between any quote and a separator.
        if byte_at(data, at) == SPACE:
            return declined
        while _is_text(byte_at(data, at)):
            at += 1
        if byte_at(data, at) != _QUOTE:
            return declined
        if byte_at(data, at + 1) != _QUOTE:
            return start, at if is_plain else start, at + 1
        at += 2
        is_plain = False
        if byte_at(data, at) == SPACE and byte_at(data, skip_blanks(data, at, TAB)) != separator:
            at = skip_blanks(data, at, TAB)


@inlined
def _stripped(data: Bytes, start: int, end: int) -> tuple[int, int]:
    while start < end and byte_at(data, start) <= SPACE:
        start += 1
    while start < end and byte_at(data, end - 1) <= SPACE:
        end -= 1
    last = end - 1
    while last > start and byte_at(data, last) & 0xC0 == 0x80:
        last -= 1
    if start < end and (_may_be_wide_blank(data, start) or _may_be_wide_blank(data, last)):
        end = start
    return start, end


@inlined
def _may_be_wide_blank(data: Bytes, at: int) -> bool:
    """True for each character beyond ASCII that `str.strip` removes, and for some punctuation."""
    if byte_at(data, at) < 0xC2:
        return False
    pair = byte_at(data, at) << 8 | byte_at(data, at + 1)
    if pair == 0xE380:
        return byte_at(data, at + 2) == 0x80
    return (pair == 0xC285) | (pair == 0xC2A0) | (pair == 0xE19A) | (0xE280 <= pair <= 0xE281)


@helper
def copy_number(data: Bytes, start: int, end: int, text: Bytes, length: int) -> int:
    """Append a cell to `text` as a line, if `cells.number` would read it. Gives the new length."""
    first = _after_sign(data, start, end)
    at = _after_digits(data, first, end)
    digits = at - first
    if at < end and (byte_at(data, at) == _POINT) | (byte_at(data, at) == _COMMA):
        at = _after_digits(data, at + 1, end)
        digits = at - first - 1
    if at < end and (byte_at(data, at) == _SMALL_E) | (byte_at(data, at) == _CAPITAL_E):
        first = _after_sign(data, at + 1, end)
        at = _after_digits(data, first, end)
        digits *= at - first
    if at < end or not digits:
        return DECLINED
    for at in range(start, end):
        text[length] = _POINT if byte_at(data, at) == _COMMA else byte_at(data, at)
        length += 1
    text[length] = NEWLINE
    return length + 1


@inlined
def _after_sign(data: Bytes, at: int, end: int) -> int:
    return at + (at < end and (byte_at(data, at) == _PLUS) | (byte_at(data, at) == _MINUS))


@inlined
def _after_digits(data: Bytes, at: int, end: int) -> int:
    while at < end and ZERO <= byte_at(data, at) <= NINE:
        at += 1
    return at
