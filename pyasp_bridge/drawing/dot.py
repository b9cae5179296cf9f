"""A diagram as DOT. The petrasp_* attributes keep exact names for the reader of transition systems."""

import re

from pyasp_bridge.formats.names import encoded

from .diagram import Component, Diagram, Link, Node
from .geometry import ARROW_LENGTH, MOST_DOTS, Layout, Point, Route, before_arrow, columns, size_of
from .styles import ARC, COLOURS, STATE, LinkStyle, NodeStyle
from .text import FONT_SIZE, lines_of, visible

Attributes = dict[str, str | float]

_SHAPES: dict[str, Attributes] = {
    "round": {"shape": "ellipse"},
    "place": {"shape": "circle", "width": 0.5, "fixedsize": "shape", "fontsize": 10},
    "box": {"shape": "box", "margin": "0.1,0.02"},
    "text": {"shape": "plaintext"},
    "cross": {"shape": "plain", "label": "✕"},
    "point": {"shape": "point", "style": "invis", "width": 0.01, "label": ""},
}

_KEEP_POSITIONS = 'layout="nop2" /* Without this line, dot arranges the net anew. */'

# Graphviz copies an id into SVG with little care, and keeps those that start with % for itself.
_SAFE_ID = re.compile(r"[^%&\\\n][^&\\\n]*")
_ENTITY_START = re.compile(r"&(?=#?\w*;)")


def write(diagram: Diagram, layout: Layout | None = None) -> str:
    """With a layout, Graphviz draws that one. Without, dot makes its own."""
    ids = _ids(diagram)
    font: Attributes = {"fontname": "Helvetica", "fontsize": FONT_SIZE}
    graph: Attributes = {"nodesep": 0.4, "ranksep": 0.35, "pad": 0.15}
    if caption := _caption(diagram):
        graph |= font | {"fontsize": 12, "label": "\n" + caption}
    if diagram.unused_labels:
        graph["petrasp_labels"] = " ".join(map(_exact, diagram.unused_labels))
    node_defaults = font | _node_look(STATE) | {"width": 0.42, "height": 0.42, "margin": 0.02}
    link_defaults = font | _link_look(ARC) | {"arrowsize": 0.7}
    lines = [_KEEP_POSITIONS] if layout else []
    lines += [f"graph{_listed(graph)}", f"node{_listed(node_defaults)}", f"edge{_listed(link_defaults)}"]
    quoted = [_quoted(name) for name in ids]
    # dot puts on top what it reads first.
    for index in dict.fromkeys([*diagram.roots, *range(len(ids))]):
        attributes = _node(diagram.nodes[index], ids[index]) | (_node_position(layout, index) if layout else {})
        lines.append(quoted[index] + _listed(attributes, node_defaults))
    for component in diagram.components:
        if component.nodes and (not layout or component.hue in layout.frames):
            members = " ".join(quoted[index] for index in component.nodes)
            lines.append(f"subgraph cluster_{component.hue} {{ graph{_listed(_frame(component, layout))}; {members} }}")
    # An LTS may have millions of edges, and few labels.
    lists: dict[tuple[str, str, str], str] = {}
    for index, link in enumerate(diagram.links):
        if (key := (link.style.name, link.hue, link.text)) not in lists or layout:
            attributes = _link(link, diagram.nodes[link.tail].style.shape == "round")
            attributes |= _link_position(link, layout.routes[index]) if layout else {}
            lists[key] = _listed(attributes, link_defaults)
        lines.append(f"{quoted[link.tail]} -> {quoted[link.head]}{lists[key]}")
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _caption(diagram: Diagram) -> str:
    legend = [f"{_in_words(style)}: {style.meaning}" for style in diagram.legend()]
    return "\n".join(line for line in (diagram.title, *legend, *diagram.remarks) if line)


def _ids(diagram: Diagram) -> list[str]:
    """A node's text where that is safe and free, so that the file is easy to read and edit."""
    taken = {node.text for node in diagram.nodes}
    unclaimed = set(taken)
    ids = []
    for index, node in enumerate(diagram.nodes):
        name = node.text
        if name in unclaimed and _SAFE_ID.fullmatch(name) and visible(name) == name:
            unclaimed.remove(name)
        else:
            name = "__start" if node.style.shape == "point" else f"_{index}"
            while name in taken:
                name += "_"
            taken.add(name)
        ids.append(name)
    return ids


def _node(node: Node, name: str) -> Attributes:
    look = _node_look(node.look)
    if node.style.shape == "place":
        dots = "●" * min(node.tokens, MOST_DOTS)
        marking = str(node.tokens) if node.tokens > MOST_DOTS else "\n".join(re.findall("●{1,3}", dots))
        fills = [COLOURS[f"light-{hue}"] for hue in node.hues]
        if len(fills) > 2:
            look |= {"style": "wedged", "fillcolor": ":".join(fills)}
        elif len(fills) == 2:
            # The line between two wedges would look like an arc through the place.
            look["fillcolor"] = ";0.5:".join(fills)
        return look | {"label": marking, "xlabel": "\n".join(lines_of(node.text))}
    if node.further:
        fields = ("|".join(map(_field, column)) for column in columns(node))
        return look | {"shape": "record", "label": _Record("|".join(f"{{{column}}}" for column in fields))}
    # The names of states stay whole, for the tools that read them.
    text = "\n".join(lines_of(node.text)) if node.style.shape == "box" else node.text
    if text == name or node.style.shape in ("point", "cross"):
        return look
    return {"label": text, "petrasp_name": _exact(node.text)} | look


class _Record(str):
    """The label of a box with several fields, escaped already."""


def _field(label: str) -> str:
    return re.sub(r"[{}|<> ]", r"\\\g<0>", _escaped("\n".join(lines_of(label))))


def _frame(component: Component, layout: Layout | None) -> Attributes:
    look: Attributes = {"label": "", "style": "filled,rounded", "color": COLOURS[f"pale-{component.hue}"]}
    if layout:
        low, high = layout.frames[component.hue]
        look["bb"] = f"{_xy(complex(low.real, high.imag))},{_xy(complex(high.real, low.imag))}"
    return look


def _node_position(layout: Layout, index: int) -> Attributes:
    inches = size_of(layout.diagram.nodes[index]) / 72
    size: Attributes = {"width": round(inches.real, 2), "height": round(inches.imag, 2)}
    name: Attributes = {"xlp": _xy(layout.names[index])} if index in layout.names else {}
    return {"pos": _xy(layout.centres[index])} | size | name


def _link_position(link: Link, route: Route) -> Attributes:
    """The tips of the arrows, and then the curve between these."""
    tips, curve = f"e,{_xy(route.curve[-1])}", before_arrow(route.curve, ARROW_LENGTH)
    if link.style.arrows == "both":
        tips, curve = f"s,{_xy(curve[0])} {tips}", before_arrow(curve[::-1], ARROW_LENGTH)[::-1]
    text: Attributes = {} if route.text_at is None else {"lp": _xy(route.text_at)}
    return {"pos": " ".join([tips, *map(_xy, curve)])} | text


def _xy(point: Point) -> str:
    return f"{point.real:z.0f},{-point.imag:z.0f}"


def _link(link: Link, between_states: bool) -> Attributes:
    text: Attributes = {"label": link.text} if link.text else {}
    if link.style == ARC and between_states and not _reads_back(link.text):
        text["petrasp_label"] = _exact(link.text)
    return text | _link_look(link.look)


def _reads_back(label: str) -> bool:
    return bool(label) and label == label.strip() and label.isprintable() and "&" not in label


def _exact(name: str) -> str:
    return "=" + encoded(name)


def _node_look(style: NodeStyle) -> Attributes:
    text = {"cross": style.line, "place": "ink"}.get(style.shape, style.text)
    look: Attributes = {
        "style": "filled" if style.stroke == "solid" else f"filled,{style.stroke}",
        "color": COLOURS[style.line],
        "fillcolor": COLOURS[style.fill],
        "fontcolor": COLOURS[text],
        "penwidth": style.width,
    }
    return look | _SHAPES[style.shape]


def _link_look(style: LinkStyle) -> Attributes:
    look: Attributes = {"color": COLOURS[style.line], "fontcolor": COLOURS[style.text], "penwidth": style.width}
    look |= {} if style.stroke == "solid" else {"style": style.stroke}
    # The reader refuses dir=both, so the marks of a witness are never taken for edges.
    look |= {} if style.arrows == "forward" else {"dir": "both"}
    look |= {"arrowhead": "none", "arrowtail": "none"} if style.arrows == "none" else {}
    return look if style.ranks else look | {"constraint": "false"}


def _in_words(style: LinkStyle | NodeStyle) -> str:
    """A style in words, since a label cannot hold a sample of it."""
    if isinstance(style, NodeStyle):
        thing = "places" if style.shape == "place" else "outline"
    else:
        thing = "line" if style.arrows == "none" else "arrow"
    return " ".join(word for word in (style.stroke, style.line, thing) if word not in ("solid", "ink"))


def _listed(attributes: Attributes, defaults: Attributes | None = None) -> str:
    own = [(key, value) for key, value in attributes.items() if not defaults or defaults.get(key) != value]
    return (
        " ["
        + ", ".join(f"{key}={_quoted(value if isinstance(value, str) else str(value))}" for key, value in own)
        + "]"
        if own
        else ""
    )


def _quoted(text: str) -> str:
    return f'"{text if isinstance(text, _Record) else _escaped(text)}"'


def _escaped(text: str) -> str:
    """Graphviz expands backslash escapes and character entities in a label."""
    text = _ENTITY_START.sub("&amp;", visible(text))
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
