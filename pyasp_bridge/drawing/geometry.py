"""Sizes and curves, in points, with y growing downward."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from .diagram import Diagram, Node
from .text import SMALL_FONT_SIZE, extent, width_of

# Points are complex numbers x + yj, which add, scale and turn without further code.
Point = complex

ARROW_LENGTH = 9.0
PLACE_DIAMETER = 34.0
TOKEN_RADIUS = 3.4
MOST_DOTS = 5
FRAME_MARGIN = 18
SHORT_NAME = 30

_CELL_PADDING = 16 + 7j
_DIAMETER_AN_ARC = 4


@dataclass
class Route:
    """The course of a link from border to border."""

    curve: list[Point]
    """A start, then three points for each cubic Bézier segment."""
    text_at: Point | None = None

    def samples(self) -> Iterator[Point]:
        for index in range(0, len(self.curve) - 1, 3):
            a, b, c, d = self.curve[index : index + 4]
            steps = 2 + int(min(abs(b - a) + abs(c - b) + abs(d - c), 1000) / 5)
            for t in (step / steps for step in range(steps + 1)):
                yield (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d


@dataclass
class Layout:
    diagram: Diagram
    centres: list[Point]
    routes: list[Route]
    names: dict[int, Point] = field(default_factory=dict)
    """Where the name of each place stands."""
    frames: dict[str, tuple[Point, Point]] = field(default_factory=dict)
    """For a component's hue, the top left and the bottom right of the area behind it."""
    size: Point = 0j
    shortcoming: str = ""
    """Why the layout is only a rough one, if it is."""

    def moved(self, move: Callable[[Point], Point]) -> "Layout":
        routes = [Route([*map(move, r.curve)], None if r.text_at is None else move(r.text_at)) for r in self.routes]
        names = {index: move(at) for index, at in self.names.items()}
        frames = {hue: (move(low), move(high)) for hue, (low, high) in self.frames.items()}
        size = move(self.size) - move(0j)
        return replace(self, centres=[*map(move, self.centres)], routes=routes, names=names, frames=frames, size=size)


@lru_cache(maxsize=4096)
def size_of(node: Node) -> Point:
    if node.further:
        _, offset, size = cells(node)[-1]
        return 2 * offset + size
    width, height = extent(node.text).real, extent(node.text).imag
    match node.style.shape:
        case "point":
            return 1 + 1j
        case "cross":
            return 14 + 14j
        case "place":
            for_arrowheads = min(_DIAMETER_AN_ARC * node.arcs, 3 * PLACE_DIAMETER)
            return max(PLACE_DIAMETER, for_arrowheads, width_of(str(node.tokens)) + 12) * (1 + 1j)
        case "round" if width <= 25 and "\n" not in node.text:
            return max(30.0, width + 10) * (1 + 1j)
        case "text":
            return complex(max(22.0, width + 10), height + 6)
    return complex(max(30.0, width + 16), height + 13.2)


def columns(box: Node) -> list[list[str]]:
    """The labels of a box, in as many columns as keep it from being much taller than wide."""
    labels = [box.text, *box.further]
    sizes = [extent(label) + _CELL_PADDING for label in labels]
    tallness = sum(size.imag for size in sizes) / max(size.real for size in sizes)
    rows = math.ceil(len(labels) / max(1, round(math.sqrt(tallness / 1.5))))
    return [labels[start : start + rows] for start in range(0, len(labels), rows)]


def cells(box: Node) -> list[tuple[str, Point, Point]]:
    """Each label of a box, with the centre of its cell as seen from that of the box, and the size of the cell."""
    if not box.further:
        return [(box.text, 0j, size_of(box))]
    sizes = [[extent(label) + _CELL_PADDING for label in column] for column in columns(box)]
    widths = [max(30, *(size.real for size in column)) for column in sizes]
    height = max(sum(size.imag for size in column) for column in sizes)
    found, left = [], -sum(widths) / 2
    for labels, column, width in zip(columns(box), sizes, widths, strict=True):
        stretch, top = height / sum(size.imag for size in column), -height / 2
        for label, size in zip(labels, column, strict=True):
            cell = complex(width, size.imag * stretch)
            found.append((label, complex(left, top) + cell / 2, cell))
            top += cell.imag
        left += width
    return found


def room_of(node: Node) -> Point:
    """The size with the room for a long name above or below a place. A short name finds a gap."""
    size, name = size_of(node), name_size(node)
    if node.style.shape != "place" or name.real <= SHORT_NAME:
        return size
    return complex(max(size.real, name.real), size.imag + 2 * name.imag)


def is_circle(node: Node) -> bool:
    size = size_of(node)
    return node.style.shape in ("round", "place") and size.real == size.imag


def name_size(place: Node) -> Point:
    return extent(place.text, SMALL_FONT_SIZE)


def reach(size: Point, direction: Point) -> float:
    """How far it is from the centre of a box to its border."""
    return 1 / max(abs(direction.real) * 2 / max(size.real, 1), abs(direction.imag) * 2 / max(size.imag, 1))


def border(node: Node, centre: Point, towards: Point) -> Point:
    direction = unit(towards - centre)
    return centre + direction * (size_of(node).real / 2 if is_circle(node) else reach(size_of(node), direction))


def before_arrow(curve: list[Point], length: float) -> list[Point]:
    """The curve cut short to make room for an arrowhead at its end."""
    tip = curve[-1]
    behind = next((point for point in reversed(curve) if abs(tip - point) > length), curve[0])
    end = tip + unit(behind - tip) * length
    return curve[:-3] + [point if abs(tip - point) > length else end for point in curve[-3:]]


def unit(vector: Point) -> Point:
    return vector / abs(vector) if vector else 1 + 0j


def turned(degrees: float) -> Point:
    return complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))


def token_offsets(tokens: int) -> list[Point]:
    """The dots in a place; none where a number reads better."""
    if tokens == 1:
        return [0j]
    if tokens > MOST_DOTS:
        return []
    first = 0 if tokens == 2 else 45 if tokens == 4 else -90
    return [(3 + tokens) * turned(first + 360 * index / tokens) for index in range(tokens)]


def slices(place: Node) -> list[tuple[str, float, float]]:
    """For a place of several components each hue, with the angles between which it fills the circle."""
    if len(place.hues) < 2:
        return []
    step = 360 / len(place.hues)
    return [(hue, 90 + index * step, 90 + (index + 1) * step) for index, hue in enumerate(place.hues)]
