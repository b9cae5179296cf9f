"""A layout as SVG, with no ids, styles or scripts, so that several can share a page.

The report's script finds nodes and lines by their data-node and data-ends.
"""

from collections.abc import Iterator
from dataclasses import replace
from html import escape
from textwrap import wrap

from .diagram import Diagram, Node
from .geometry import (
    ARROW_LENGTH,
    MOST_DOTS,
    TOKEN_RADIUS,
    Layout,
    Point,
    before_arrow,
    cells,
    is_circle,
    size_of,
    slices,
    token_offsets,
    turned,
)
from .styles import COLOURS, LinkStyle, NodeStyle
from .text import FONT_SIZE, LINE_SPACING, SMALL_FONT_SIZE, lines_of, visible, width_of

_MARGIN = 14
_ROW = 20
_SWATCH = 30
_LEAST_CAPTION_WIDTH = 420
_DASHES = {
    "solid": "",
    "dashed": ' stroke-dasharray="5 4"',
    "dotted": ' stroke-dasharray="0.1 5" stroke-linecap="round"',
}


def write(layout: Layout) -> str:
    diagram = layout.diagram
    if layout.shortcoming:
        diagram = replace(diagram, remarks=[*diagram.remarks, layout.shortcoming])
    has_caption = diagram.title or diagram.remarks or diagram.legend()
    width = max(layout.size.real, _LEAST_CAPTION_WIDTH if has_caption else 0, 1.1 * width_of(diagram.title))
    top = 2 * _ROW if diagram.title else 0
    title = (
        [_text([visible(diagram.title)], complex(width / 2, 10), "ink", extra=' font-weight="bold"')]
        if diagram.title
        else []
    )
    caption, bottom = _caption(diagram, width, top + layout.size.imag)
    size = f"{width + 2 * _MARGIN:.0f}", f"{bottom + 2 * _MARGIN:.0f}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}"'
        f' viewBox="{-_MARGIN} {-_MARGIN} {size[0]} {size[1]}" font-family="Helvetica, Arial, sans-serif"'
        f' font-size="{FONT_SIZE}" text-anchor="middle">',
        f'<rect x="{-_MARGIN}" y="{-_MARGIN}" width="{size[0]}" height="{size[1]}" fill="{COLOURS["paper"]}"/>',
        *title,
        f'<g transform="translate({_xy(complex((width - layout.size.real) / 2, top))})">',
        *_graph(layout),
        "</g>",
        *caption,
        "</svg>\n",
    ]
    return "\n".join(parts)


def _graph(layout: Layout) -> Iterator[str]:
    for hue, (low, high) in layout.frames.items():
        yield _rectangle((low + high) / 2, high - low, f'class="component" rx="14" fill="{COLOURS[f"pale-{hue}"]}"')
    # Thick lines go on top of thin ones.
    links = zip(layout.diagram.links, layout.routes, strict=True)
    for link, route in sorted(links, key=lambda pair: pair[0].style.width):
        style = link.look
        text = "" if route.text_at is None else _text(lines_of(link.text), route.text_at, style.text)
        yield f'<g class="{_class(style)}" data-ends="{link.tail} {link.head}">{_line(route.curve, style)}{text}</g>'
    for index, node in enumerate(layout.diagram.nodes):
        for drawing in _node(node, layout.centres[index], layout.names.get(index, 0j)):
            yield f'<g class="{_class(node.style)}" data-node="{index}">{drawing}</g>'


def _node(node: Node, centre: Point, name_at: Point) -> Iterator[str]:
    """One drawing, or one for each label of a box."""
    if node.style.shape == "place":
        name = _text(lines_of(node.text), name_at, node.style.text, small=True)
        yield _place(node, centre) + _tokens(node.tokens, centre) + name
    elif node.style.shape != "point":
        for label, offset, size in cells(node):
            yield _outline(node, centre + offset, size) + _text(lines_of(label), centre + offset, node.style.text)


def _place(node: Node, centre: Point) -> str:
    size = size_of(node)
    radius, parts = size.real / 2 - node.style.width / 2, [_outline(node, centre, size)]
    for hue, start, end in slices(node):
        first, last = (_xy(centre + radius * turned(angle)) for angle in (start, end))
        path = f"M{_xy(centre)} L{first} A{radius:.1f},{radius:.1f} 0 0 1 {last} Z"
        parts.append(f'<path d="{path}" fill="{COLOURS[f"light-{hue}"]}"/>')
    return "".join(parts)


def _caption(diagram: Diagram, width: float, top: float) -> tuple[list[str], float]:
    """The legend and the remarks, centred below `top`, and where they end."""
    rows: list[dict[LinkStyle | NodeStyle, float]] = []
    for style in diagram.legend():
        room = _SWATCH + width_of(style.meaning, SMALL_FONT_SIZE) + 28
        if not rows or sum(rows[-1].values()) + room > width:
            rows.append({})
        rows[-1][style] = room
    parts = []
    y = top + (12 if rows or diagram.remarks else 0)
    for row in rows:
        at = complex((width - sum(row.values())) / 2 + 10, y + 14)
        for style, room in row.items():
            if isinstance(style, LinkStyle):
                swatch = _line([at + _SWATCH * third / 3 for third in range(4)], style)
            else:
                swatch = _outline(Node("", style), at + _SWATCH - 8, 14 + 14j)
            words = _text([visible(style.meaning)], at + _SWATCH + 7, "grey", small=True, extra=' text-anchor="start"')
            parts.append(f'<g class="legend">{swatch}{words}</g>')
            at += room
        y += _ROW
    for remark in diagram.remarks:
        for line in wrap(remark, int(width / (0.55 * SMALL_FONT_SIZE))):
            parts.append(_text([visible(line)], complex(width / 2, y + 14), "grey", small=True))
            y += _ROW - 3
    return parts, y


def _line(curve: list[Point], style: LinkStyle) -> str:
    heads = ""
    if style.arrows == "both":
        curve, heads = _with_arrow(curve[::-1], style)
        curve.reverse()
    if style.arrows != "none":
        curve, head = _with_arrow(curve, style)
        heads += head
    return f'<path d="M{_xy(curve[0])} C{" ".join(map(_xy, curve[1:]))}" fill="none"{_stroke(style)}/>{heads}'


def _with_arrow(curve: list[Point], style: LinkStyle) -> tuple[list[Point], str]:
    """The curve cut short to make room for an arrowhead, and that arrowhead."""
    tip, kept = curve[-1], before_arrow(curve, 0.8 * (ARROW_LENGTH + style.width - 1))
    back = (kept[-1] - tip) / 0.8
    corners = (tip, tip + back * (1 + 0.38j), tip + back * 0.8, tip + back * (1 - 0.38j))
    return kept, f'<polygon points="{" ".join(map(_xy, corners))}" fill="{COLOURS[style.line]}"/>'


def _outline(node: Node, centre: Point, size: Point) -> str:
    style = node.look
    paint = f'fill="{COLOURS[style.fill]}"{_stroke(style)}'
    if style.shape == "text":
        return ""
    if style.shape == "cross":
        strokes = (f"M{_xy(centre - arm)} L{_xy(centre + arm)}" for arm in (5 + 5j, 5 - 5j))
        return f'<path d="{" ".join(strokes)}" {paint} stroke-linecap="round"/>'
    if is_circle(node):
        return _circle(centre, size.real / 2, paint)
    return _rectangle(centre, size, f'rx="{9 if style.shape == "round" else 1}" {paint}')


def _rectangle(centre: Point, size: Point, paint: str) -> str:
    low = centre - size / 2
    return f'<rect x="{low.real:.1f}" y="{low.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}" {paint}/>'


def _tokens(tokens: int, centre: Point) -> str:
    if tokens > MOST_DOTS:
        return _text([str(tokens)], centre, "ink", extra=' class="token"')
    paint = f'class="token" fill="{COLOURS["ink"]}"'
    return "".join(_circle(centre + offset, TOKEN_RADIUS, paint) for offset in token_offsets(tokens))


def _circle(centre: Point, radius: float, paint: str) -> str:
    return f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius:.1f}" {paint}/>'


def _text(lines: list[str], centre: Point, colour: str, *, small: bool = False, extra: str = "") -> str:
    size = SMALL_FONT_SIZE if small else FONT_SIZE
    baseline = centre.imag + size * (0.35 - LINE_SPACING * (len(lines) - 1) / 2)
    attributes = f'fill="{COLOURS[colour]}"{extra}' + (f' font-size="{size}"' if small else "")
    return "".join(
        f'<text x="{centre.real:.1f}" y="{baseline + row * size * LINE_SPACING:.1f}" {attributes}'
        + (' xml:space="preserve"' if " " in line else "")
        + f">{escape(line, quote=False)}</text>"
        for row, line in enumerate(lines)
        if line
    )


def _stroke(style: LinkStyle | NodeStyle) -> str:
    return f' stroke="{COLOURS[style.line]}" stroke-width="{style.width}"{_DASHES[style.stroke]}'


def _class(style: LinkStyle | NodeStyle) -> str:
    return style.name.replace(" ", "-")


def _xy(point: Point) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
