"""Prints a worked example or a sheet of exercises in the format that the flags ask for."""

import argparse
import contextlib
import io
import sys
from collections.abc import Iterable

from kplex_explorer.teaching.handouts.blocks import Block, FigureBlock


def print_handout(blocks: Iterable[Block | FigureBlock], args: argparse.Namespace) -> None:
    if not (args.markdown or args.latex):
        from kplex_explorer.cli.rich_output import show

        show(*(block for block in blocks if not isinstance(block, FigureBlock)))
        return
    from kplex_explorer.teaching.handouts.latex import latex
    from kplex_explorer.teaching.handouts.markdown import markdown

    # A document is UTF-8 whatever the locale. Spelling a label out would put backslashes in it.
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    print(markdown(blocks, _markdown_image) if args.markdown else latex(blocks))


def handout_bytes(blocks: Iterable[Block | FigureBlock], args: argparse.Namespace) -> bytes:
    """What `print_handout` would send to a file, in UTF-8."""
    written = io.BytesIO()
    with io.TextIOWrapper(written, encoding="utf-8") as text, contextlib.redirect_stdout(text):
        print_handout(blocks, args)
        text.flush()
        return written.getvalue()


def _markdown_image(figure: FigureBlock) -> str:
    from kplex_explorer.window.svg_file import as_image, standalone

    drawn = standalone(figure.scene, figure.caption, title="", size=(720, 440))
    return as_image(drawn, figure.caption)
