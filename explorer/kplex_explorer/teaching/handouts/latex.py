"""Blocks as a whole LaTeX document that needs only the base packages and TikZ."""

import re
from collections.abc import Iterable, Sequence

from kplex.text import printable
from kplex_explorer.teaching.handouts.blocks import (
    Block,
    BulletList,
    FigureBlock,
    Heading,
    Paragraph,
    TableBlock,
)
from kplex_explorer.teaching.handouts.figures import tikz

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2.5cm]{geometry}
\usepackage{array,iftex,longtable,tikz}
\ifPDFTeX\usepackage[T1]{fontenc}\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setlength{\emergencystretch}{3em}
\begin{document}"""

_MATHS = {
    "π": r"\pi",
    "Π": r"\Pi",
    "δ": r"\delta",
    "′": "'",
    "−": "-",
    "≤": r"\le",
    "∅": r"\emptyset",
    "·": r"\cdot",
    "●": r"\bullet",
    "|": "|",
}
_ESCAPES = str.maketrans(
    {
        **{char: rf"\{char}" for char in "#$%&_{}"},
        **{char: f"${maths}$" for char, maths in _MATHS.items()},
        # After \\ or \item, a bracket or a star would be read as an argument.
        **{char: f"{{{char}}}" for char in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        "…": r"\dots{}",
    }
)
_LIGATURE = re.compile(r"([-,])(?=\1)")
_FEW_VERTICES = 14
_WRAPPING_COLUMN = r">{\raggedright\arraybackslash}p{0.27\linewidth}"


def latex(blocks: Iterable[Block | FigureBlock]) -> str:
    return "\n\n".join([_PREAMBLE, *map(_block, blocks), r"\end{document}"])


def _block(block: Block | FigureBlock) -> str:
    match block:
        case Heading(text, is_title):
            command = r"\clearpage\section*" if is_title else r"\subsection*"
            return f"{command}{{{_escaped(text)}}}"
        case Paragraph(text, strong):
            return rf"\textbf{{{_escaped(text)}}}" if strong else _escaped(text)
        case BulletList(lines, numbered):
            items = [rf"\item {_escaped(line)}" for line in lines]
            return _environment("enumerate" if numbered else "itemize", "", items)
        case FigureBlock(scene, caption):
            size = "[x=13cm,y=8cm]" if scene.graph.vertex_count > _FEW_VERTICES else "[x=9cm,y=5cm]"
            picture = _environment("tikzpicture", size, list(tikz(scene, _escaped)))
            return _environment("center", "", [picture + r"\\*[1ex]", _escaped(caption)])
        case TableBlock(align, header, rows):
            columns = f"{{{align.replace('w', _WRAPPING_COLUMN)}}}"
            return _environment("longtable", columns, [_row(header) + r" \hline", *map(_row, rows)])


def _environment(name: str, argument: str, lines: Sequence[str]) -> str:
    return "\n".join([rf"\begin{{{name}}}{argument}", *lines, rf"\end{{{name}}}"])


def _row(cells: Sequence[str]) -> str:
    return " & ".join(map(_escaped, cells)) + r" \\"


def _escaped(text: str) -> str:
    return _LIGATURE.sub(r"\1\\kern0pt", printable(text).translate(_ESCAPES))
