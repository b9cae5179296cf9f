"""Give a diagram coordinates: by Graphviz where that works, and roughly where it does not."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product

from . import graphviz, rough_layout
from .diagram import Diagram
from .geometry import Layout, Point, name_size, reach, size_of, turned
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
    try:
        layouts = [graphviz.lay_out(diagram, sideways=side, by_depth=depth) for side, depth in _ways(diagram)]
    except graphviz.LayoutError as error:
        return replace(_finish(rough_layout.lay_out(diagram)), shortcoming=f"Rough layout: {error}.")
    return min(map(_finish, layouts), key=_cost)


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
    ink = list(_ink(layout))
    names = _place_names(layout, ink)
    for index, at in names.items():
        ink += _box(at, name_size(layout.diagram.nodes[index]))
    corner = complex(min(point.real for point in ink), min(point.imag for point in ink))
    size = complex(max(point.real for point in ink), max(point.imag for point in ink)) - corner
    return replace(layout, names=names, size=size).moved(lambda point: point - corner)


def _ink(layout: Layout) -> Iterator[Point]:
    """Points all over what is drawn."""
    for node, centre in zip(layout.diagram.nodes, layout.centres, strict=True):
        yield from _box(centre, size_of(node), circle=node.style.shape == "place")
    for link, route in zip(layout.diagram.links, layout.routes, strict=True):
        yield from route.samples()
        if route.text_at is not None:
            yield from _box(route.text_at, complex(*extent(link.text)))


def _box(centre: Point, size: Point, *, circle: bool = False) -> list[Point]:
    if circle:
        return [centre + size.real / 2 * turned(angle) for angle in range(0, 360, 30)]
    shares = (-0.5, -0.25, 0, 0.25, 0.5)
    return [centre + complex(size.real * x, size.imag * y) for x, y in product(shares, shares[::2])]


def _place_names(layout: Layout, ink: list[Point]) -> dict[int, Point]:
    """Put each name on the side of its place where it covers least."""
    cells: defaultdict[tuple[int, int], list[Point]] = defaultdict(list)

    def occupy(points: list[Point]) -> None:
        for point in points:
            cells[int(point.real // _CELL), int(point.imag // _CELL)].append(point)

    def covered(centre: Point, size: Point) -> int:
        low, high = centre - size / 2 - (3 + 1j), centre + size / 2 + (3 + 1j)
        columns = range(int(low.real // _CELL), int(high.real // _CELL) + 1)
        rows = range(int(low.imag // _CELL), int(high.imag // _CELL) + 1)
        near = (point for cell in product(columns, rows) for point in cells.get(cell, ()))
        return sum(low.real < point.real < high.real and low.imag < point.imag < high.imag for point in near)

    places = {index: node for index, node in enumerate(layout.diagram.nodes) if node.style.shape == "place"}
    if places:
        occupy(ink)
    names = {}
    for index, place in places.items():
        size = name_size(place)
        spots = [_beside(layout.centres[index], size_of(place).real / 2, size, angle) for angle in _NAME_ANGLES]
        names[index] = min(spots, key=lambda spot: covered(spot, size))
        occupy(_box(names[index], size))
    return names


def _beside(centre: Point, radius: float, size: Point, angle: int) -> Point:
    """The centre of a box that touches a circle from outside."""
    direction = turned(angle)
    corner = direction * reach(2 + 2j, direction)
    return centre + direction * (radius + 4) + complex(corner.real * size.real, corner.imag * size.imag) / 2
