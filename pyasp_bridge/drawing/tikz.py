"""A layout as TikZ. It needs no TikZ library, and arrows follow a node that the user moves."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from textwrap import wrap

from pyasp_bridge.models.errors import InputError

from .diagram import Link, Node
from .geometry import TOKEN_RADIUS, Layout, Point, Route, cells, is_circle, size_of, slices, token_offsets, unit
from .styles import COLOURS, LinkStyle, NodeStyle
from .tex_text import CHARACTER_MACRO, escaped
from .text import visible

# One point of the layout in centimetres, which makes its text about as large as \small.
_UNIT = 0.0245
_TALLEST = 20
# TeX has no length above 575 cm, and TikZ needs some room to calculate.
_LONGEST = 500
_TIGHTEST_SQUEEZE = 0.55
_ARROWS = {"forward": "-latex", "both": "latex-latex", "none": "-"}
_DASHES = {"solid": "solid", "dashed": "densely dashed", "dotted": "densely dotted"}

_OPENING = r"""% Compile this file as it is, or \input it into a document that loads tikz.
\ifdefined\tikzpicture\let\petraspend\relax\else
  \documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{tikz}\pagestyle{empty}
  \def\petraspend{\end{document}}\begin{document}\centering
\fi
"""


def document(layout: Layout) -> str:
    return f"{_OPENING}{picture(layout)}\\petraspend\n"


def picture(layout: Layout) -> str:
    diagram = layout.diagram
    layout = _within_reach(layout)
    width = f"{1 / max(1, layout.size.imag * _UNIT / _TALLEST):.3g}\\width".removeprefix("1")
    body = [
        *(_frame(hue, *corners) for hue, corners in layout.frames.items()),
        *(line for index in range(len(diagram.nodes)) for line in _node(layout, index)),
        *(_link(link, route) for link, route in zip(diagram.links, layout.routes, strict=True)),
    ]
    if diagram.remarks or not body:
        remarks = "\n".join(line for remark in diagram.remarks for line in wrap(remark, 80))
        at = _at(complex(layout.size.real / 2, layout.size.imag + 10))
        body.append(rf"\node[anchor=north, inner sep=1pt, font=\footnotesize] at {at} {{{escaped(remarks, inf)}}};")
    node_styles = dict.fromkeys(node.style for node in diagram.nodes)
    link_styles = dict.fromkeys(link.style for link in diagram.links)
    options = [
        r"font=\small",
        "every node/.style={inner sep=0pt, align=center}",
        *map(_node_style, node_styles),
        *map(_link_style, link_styles),
    ]
    legend = [f"{style.name}: {style.meaning}" for style in diagram.legend()]
    comments = [r"Needs \usepackage{tikz}.", diagram.title, *legend, layout.shortcoming]
    lines = [
        *(f"% {' '.join(visible(comment).split())}" for comment in comments if comment),
        r"\begingroup",
        *(rf"\definecolor{{petrasp-{name}}}{{HTML}}{{{code[1:].upper()}}}%" for name, code in _colours(options + body)),
        *([CHARACTER_MACRO] if any(r"\petrasp" in line for line in body) else []),
        rf"\resizebox{{\ifdim{width}>\linewidth\linewidth\else{width}\fi}}{{!}}{{%",
        "\\begin{tikzpicture}[\n  " + ",\n  ".join(options) + "]",
        *(f"  {line}" for line in body),
        r"\end{tikzpicture}}%",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _within_reach(layout: Layout) -> Layout:
    """The layout with its nodes moved closer together, if TeX could not measure it otherwise."""
    length = max(layout.size.real, layout.size.imag) * _UNIT
    if length <= _LONGEST:
        return layout
    if length * _TIGHTEST_SQUEEZE > _LONGEST:
        raise InputError(f"the picture would be {length / 100:.0f} m long, too large for TeX; write .svg or .dot")
    squeezed = layout.moved(lambda point: point * _LONGEST / length)
    names = {index: at + squeezed.centres[index] - layout.centres[index] for index, at in layout.names.items()}
    return replace(squeezed, names=names)


def _colours(lines: list[str]) -> list[tuple[str, str]]:
    return [(name, code) for name, code in COLOURS.items() if any(f"petrasp-{name}" in line for line in lines)]


def _node_style(style: NodeStyle) -> str:
    options = []
    if style.shape in ("round", "place", "box"):
        options += [f"draw=petrasp-{style.line}", f"fill=petrasp-{style.fill}", *_stroke(style)]
    if style.shape == "round":
        options.append("rounded corners=6pt")
    colour = {"cross": style.line, "place": "ink"}.get(style.shape, style.text)
    return f"{style.name}/.style={{{', '.join([*options, f'text=petrasp-{colour}'])}}}"


def _link_style(style: LinkStyle) -> str:
    options = [_ARROWS[style.arrows], f"draw=petrasp-{style.line}", f"text=petrasp-{style.text}"]
    return f"{style.name}/.style={{{', '.join(options + _stroke(style))}}}"


def _stroke(style: NodeStyle | LinkStyle) -> list[str]:
    return [f"line width={style.width / 2:g}pt", _DASHES[style.stroke]]


def _frame(hue: str, low: Point, high: Point) -> str:
    return rf"\fill[petrasp-pale-{hue}, rounded corners=8pt] {_at(low)} rectangle {_at(high)};"


def _node(layout: Layout, index: int) -> Iterator[str]:
    node, centre = layout.diagram.nodes[index], layout.centres[index]
    size = size_of(node)
    options = [node.style.name, f"circle, minimum size={size.real * _UNIT:.2f}cm" if is_circle(node) else _least(size)]
    if node.look != node.style:
        options.append(f"draw=petrasp-{node.look.line}, fill=petrasp-{node.look.fill}")
    yield rf"\node[{', '.join(options)}] (n{index}) at {_at(centre)} {{{_content(node)}}};"
    for label, offset, cell in cells(node) if node.further else ():
        yield rf"\path (n{index}) +{_at(offset)} node[{node.style.name}, {_least(cell)}] {{{_name(label)}}};"
    for hue, start, end in slices(node):
        radius = f"{(size.real / 2 - node.style.width / 2) * _UNIT:.3f}"
        arc = f"+({-start:.0f}:{radius}) arc ({-start:.0f}:{-end:.0f}:{radius})"
        yield rf"\fill[petrasp-light-{hue}] (n{index}.center) -- {arc} -- cycle;"
    if node.style.shape == "place":
        name = rf"text=petrasp-{node.style.text}, font=\footnotesize"
        yield rf"\path (n{index}) +{_at(layout.names[index] - centre)} node[{name}] {{{escaped(node.text)}}};"
        for offset in token_offsets(node.tokens):
            yield rf"\fill (n{index}) +{_at(offset)} circle[radius={TOKEN_RADIUS * _UNIT:.3f}];"


def _least(size: Point) -> str:
    return f"minimum width={size.real * _UNIT:.2f}cm, minimum height={size.imag * _UNIT:.2f}cm"


def _content(node: Node) -> str:
    if node.style.shape == "cross":
        return r"\Large$\times$"
    if node.style.shape == "place":
        return str(node.tokens) if node.tokens and not token_offsets(node.tokens) else ""
    return "" if node.further else _name(node.text)


def _link(link: Link, route: Route) -> str:
    curve = route.curve
    along = unit(curve[-1] - curve[0])
    stops = [f"(n{link.tail})", *map(_at, curve[1:-1]), f"(n{link.head})"]
    if link.tail != link.head and all(abs(((point - curve[0]) / along).imag) < 1.5 for point in curve):
        path = f"{stops[0]} -- {stops[-1]}"
    else:
        segments = (" .. controls {} and {} .. {}".format(*stops[at : at + 3]) for at in range(1, len(stops), 3))
        path = stops[0] + "".join(segments)
    text = "" if route.text_at is None else f" node at {_at(route.text_at)} {{{_name(link.text)}}}"
    hue = f", draw=petrasp-{link.hue}, text=petrasp-{link.hue}" if link.hue else ""
    return rf"\draw[{link.style.name}{hue}] {path}{text};"


def _name(text: str) -> str:
    """A single letter is set in italics, as in a formula."""
    return f"${text}$" if len(text) == 1 and text.isascii() and text.isalpha() else escaped(text)


def _at(point: Point) -> str:
    return f"({point.real * _UNIT:z.2f},{-point.imag * _UNIT:z.2f})"
