"""Models to draw, and ways to read a picture back."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from pyasp_bridge import LTS, Net, Place, read_lts
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import NumberedStates
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.target import Target

EXAMPLES = Path(__file__).parents[2] / "examples"
SVG = "{http://www.w3.org/2000/svg}"
BRAC = Target("brac")

AWKWARD = (
    "<b>",
    'a"b',
    "\\x",
    "$&_%",
    "&amp;",
    "&#65;",
    "\\N",
    "end\\",
    "%1",
    "a&b;c",
    "é α 中",
    "</svg><script>",
    "]]>",
)

FIG1_NET = Net(
    tuple("abcdef"),
    (
        Place("p1", 2, {"a": 1}, {"f": 1}),
        Place("p2", 1, {"a": 1, "b": 1}, {"c": 1, "e": 1}),
        Place("p3", 0, {"d": 1}, {"a": 1}),
        Place("p4", 0, {"c": 1, "d": 1}, {"a": 1, "b": 1}),
        Place("p5", 0, {"e": 1, "f": 1}, {"d": 1}),
    ),
)


def example(name):
    return read_lts(EXAMPLES / f"{name}.aut")


def ring(names):
    """Each name is a state, and the label of the edge that leaves it."""
    return LTS.from_edges(zip(names, names, [*names[1:], names[0]], strict=True), initial=names[0])


def long_cycle(size):
    """Half a's, then half b's."""
    states = np.arange(size)
    return LTS(NumberedStates(range(size)), "ab", states, states >= size // 2, (states + 1) % size)


def failure(lts, summary="No place can do it.", **parts):
    return Result("unsolvable", BRAC, lts, explanation=Explanation(summary, **parts))


def groups(svg, kind):
    return [group for group in ElementTree.fromstring(svg).iter(f"{SVG}g") if group.get("class") == kind]


def texts(svg, kind):
    """The text of each node or link of one kind, sorted."""
    return sorted("\n".join(line.text for line in group.iter(f"{SVG}text")) for group in groups(svg, kind))


def words(svg):
    return " ".join(line.text for line in ElementTree.fromstring(svg).iter(f"{SVG}text"))


def links(diagram, style):
    """(tail, text, head) for each link of a diagram in the style of that name."""
    chosen = (link for link in diagram.links if link.style.name == style)
    return sorted((diagram.nodes[link.tail].text, link.text, diagram.nodes[link.head].text) for link in chosen)
