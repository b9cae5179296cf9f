"""Give a diagram coordinates.

Most diagrams have a flow, and dot sets them in layers. A net is a web of cycles, which layers turn into a strip or a
tangle, so it goes to `placement` and `routing`. These also stand in where dot is missing or fails.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, pairwise, product

from . import graphviz, placement, routing
from .diagram import Component, Diagram, Node
from .geometry import FRAME_MARGIN, Layout, Point, Route, is_circle, name_size, reach, room_of, size_of, turned, unit
from .text import extent

# A small picture is laid out in several ways; the one with short lines that fits this frame wins.
_FRAME = 860 + 560j
_SMALL_LINKS = 150
_DENSE = 1.4

# Where a place's name may stand, in degrees clockwise from the right, best first.
_NAME_ANGLES = (0, 180, -90, 90, -45, -135, 45, 135, -22, 22, -158, 158, -68, -112, 68, 112)
_CELL = 40


def arrange(diagram: Diagram) -> Layout:
    """A layout whose top left corner is 0."""
    if not diagram.nodes:
        return Layout(diagram, [], [])
    if diagram.is_net:
        return _annealed(diagram)
    try:
        layouts = [graphviz.lay_out(diagram, sideways=side, by_depth=depth) for side, depth in _ways(diagram)]
    except graphviz.LayoutError as error:
        return replace(_annealed(diagram), shortcoming=f"Rough layout: {error}.")
    return min(map(_finish, layouts), key=_cost)


def _annealed(diagram: Diagram) -> Layout:
    return _finish(routing.routed(diagram, placement.centres(diagram)))


def _ways(diagram: Diagram) -> Iterable[tuple[bool, bool]]:
    """The values of (sideways, by_depth) to try."""
    links = len(diagram.links)
    sideways = (True, False) if links <= _SMALL_LINKS else (False,)
    if not diagram.roots:
        return product(sideways, [False])
    if links <= _SMALL_LINKS / 2:
        return product(sideways, [False, True])
    # The long paths of a dense graph wander through all of its nodes, which is ugly and takes dot minutes.
    return product(sideways, [links > _DENSE * len(diagram.nodes)])


def _cost(layout: Layout) -> float:
    length = sum(abs(b - a) for route in layout.routes for a, b in pairwise(route.curve))
    fill = max(layout.size.real / _FRAME.real, layout.size.imag / _FRAME.imag)
    return (1 + length) * (1 + fill**2)


def _finish(layout: Layout) -> Layout:
    """Add the texts that have no position yet and the frames, and measure the whole."""
    diagram, ink = layout.diagram, _Ink()
    outlines = [_outline(node, centre) for node, centre in zip(diagram.nodes, layout.centres, strict=True)]
    for points in (*outlines, *(route.samples() for route in layout.routes)):
        ink.add(points)
    for link, route in zip(diagram.links, layout.routes, strict=True):
        if link.text:
            size = extent(link.text)
            route.text_at = ink.write(size, _along(route, size) if route.text_at is None else [route.text_at])
    for index, node in enumerate(diagram.nodes):
        if node.style.shape == "place":
            size, radius = name_size(node), size_of(node).real / 2
            spots = [_beside(layout.centres[index], radius, size, turned(angle)) for angle in _NAME_ANGLES]
            layout.names[index] = ink.write(size, spots)
    for component in diagram.components:
        if component.nodes and (frame := _frame(layout, component)):
            layout.frames[component.hue] = frame
            ink.add(frame)
    low, high = _corners([point for points in ink.cells.values() for point in points])
    return replace(layout, size=high - low).moved(lambda point: point - low)


def _frame(layout: Layout, component: Component) -> tuple[Point, Point] | None:
    """The area behind a component, unless a place of another lies in it."""
    nodes, margin = layout.diagram.nodes, FRAME_MARGIN * (1 + 1j)
    boxes = (_box(layout.centres[index], room_of(nodes[index]) + 2 * margin) for index in component.nodes)
    low, high = _corners(list(chain.from_iterable(boxes)))
    strangers = (index for index in layout.names if nodes[index].hues and component.hue not in nodes[index].hues)
    if any(_within(layout.centres[index], low, high) for index in strangers):
        return None
    return low, high


class _Ink:
    """Points all over what is drawn, kept in the cells of a grid."""

    def __init__(self) -> None:
        self.cells: defaultdict[tuple[int, int], list[Point]] = defaultdict(list)

    def add(self, points: Iterable[Point]) -> None:
        for point in points:
            self.cells[int(point.real // _CELL), int(point.imag // _CELL)].append(point)

    def write(self, size: Point, spots: list[Point]) -> Point:
        """Put a text on the first of the spots where it covers least."""
        best = min(spots, key=lambda spot: self._covered(spot - size / 2 - (3 + 1j), spot + size / 2 + (3 + 1j)))
        self.add(_box(best, size))
        return best

    def _covered(self, low: Point, high: Point) -> int:
        columns = range(int(low.real // _CELL), int(high.real // _CELL) + 1)
        rows = range(int(low.imag // _CELL), int(high.imag // _CELL) + 1)
        return sum(_within(point, low, high) for cell in product(columns, rows) for point in self.cells.get(cell, ()))


def _outline(node: Node, centre: Point) -> list[Point]:
    if is_circle(node):
        return [centre + size_of(node).real / 2 * turned(angle) for angle in range(0, 360, 30)]
    return _box(centre, size_of(node))


def _box(centre: Point, size: Point) -> list[Point]:
    """Points that fill a box, so close that no text fits between them."""
    across, down = (2 + min(int(side / 10), 50) for side in (size.real, size.imag))
    shares = product(range(across + 1), range(down + 1))
    return [centre - size / 2 + complex(size.real * x / across, size.imag * y / down) for x, y in shares]


def _corners(points: list[Point]) -> tuple[Point, Point]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _within(point: Point, low: Point, high: Point) -> bool:
    return low.real < point.real < high.real and low.imag < point.imag < high.imag


def _along(route: Route, size: Point) -> list[Point]:
    """Spots for a text on both sides of a line, from its middle outward."""
    points = list(route.samples())
    indices = [int(share * (len(points) - 1)) for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)]
    return [_beside(points[i], 0, size, side * unit(points[i + 1] - points[i])) for i in indices for side in (-1j, 1j)]


def _beside(centre: Point, radius: float, size: Point, direction: Point) -> Point:
    """The centre of a box that touches a circle from outside."""
    corner = direction * reach(2 + 2j, direction)
    return centre + direction * (radius + 4) + complex(corner.real * size.real, corner.imag * size.imag) / 2
