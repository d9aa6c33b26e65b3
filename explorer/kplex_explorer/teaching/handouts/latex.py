"""Writes blocks as a whole LaTeX document that needs only the base packages and TikZ."""

import re
from collections.abc import Iterable, Iterator, Sequence

from kplex.text import printable
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.node_link import stress_layout
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.small_graph import SmallGraph, SmallGraphScene
from kplex_explorer.pictures.text import clip
from kplex_explorer.teaching.handouts.blocks import (
    Block,
    BulletList,
    FigureBlock,
    Heading,
    Paragraph,
    TableBlock,
)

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
    "×": r"\times",
    "β": r"\beta",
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
_LONGEST_LABEL = 14
_STYLES = {Role.MEMBER: "fill=orange!35,very thick", Role.CANDIDATE: "fill=cyan!15"}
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
            picture = _environment("tikzpicture", size, list(_tikz(scene)))
            return _environment("center", "", [picture + r"\\*[1ex]", _escaped(caption)])
        case TableBlock(align, header, rows):
            columns = f"{{{align.replace('w', _WRAPPING_COLUMN)}}}"
            return _environment("longtable", columns, [_row(header) + r" \hline", *map(_row, rows)])


def _tikz(scene: GraphScene) -> Iterator[str]:
    """The TikZ lines of a graph in the unit square. Edges go first, so that labels cover them."""
    network = SmallGraph.among(scene.graph, None, tuple(range(scene.graph.vertex_count)))
    for place, (x, y) in enumerate(stress_layout(network.linked).tolist()):
        yield rf"\coordinate (p{place}) at ({x:.3f},{1 - y:.3f});"
    for tail, head in zip(*network.linked.nonzero(), strict=True):
        if tail < head:
            yield rf"\draw[gray] (p{tail}) -- (p{head});"
    for place, dot in enumerate(SmallGraphScene.of(scene, network).vertices):
        style = f"draw,rounded corners,font=\\small,{_STYLES.get(dot.role, 'fill=white')}"
        yield rf"\node[{style}] at (p{place}) {{{_escaped(clip(dot.label, _LONGEST_LABEL))}}};"


def _environment(name: str, argument: str, lines: Sequence[str]) -> str:
    return "\n".join([rf"\begin{{{name}}}{argument}", *lines, rf"\end{{{name}}}"])


def _row(cells: Sequence[str]) -> str:
    return " & ".join(map(_escaped, cells)) + r" \\"


def _escaped(text: str) -> str:
    return _LIGATURE.sub(r"\1\\kern0pt", printable(text).translate(_ESCAPES))
