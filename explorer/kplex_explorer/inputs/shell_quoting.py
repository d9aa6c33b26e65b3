"""Writes a command so that the user's shell gives back the same words."""

import re
import shlex
import sys
from collections.abc import Iterable

# PowerShell splits a word at a comma, and at a dot or colon if it starts with a dash.
_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:][\w./\\:-]*|-[\w-]*")


def command_line(words: Iterable[str], platform: str = sys.platform) -> str:
    return " ".join(map(_for_windows if platform == "win32" else shlex.quote, words))


def _for_windows(word: str) -> str:
    """Double quotes suit both cmd and PowerShell, unless PowerShell would expand their inside."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    quote = "'" if "$" in word or "`" in word else '"'
    return quote + word.replace(quote, quote * 2) + quote
