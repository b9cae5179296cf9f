"""Sizes and curves, in points, with y growing downward."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from .diagram import Diagram, Node
from .text import SMALL_FONT_SIZE, extent

# Points are complex numbers x + yj, which add, scale and turn without further code.
Point = complex

ARROW_LENGTH = 9.0
PLACE_DIAMETER = 34.0
TOKEN_RADIUS = 3.4
MOST_DOTS = 5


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
    size: Point = 0j
    shortcoming: str = ""
    """Why the layout is only a rough one, if it is."""

    def moved(self, move: Callable[[Point], Point]) -> "Layout":
        routes = [Route([*map(move, r.curve)], None if r.text_at is None else move(r.text_at)) for r in self.routes]
        names = {index: move(at) for index, at in self.names.items()}
        size = move(self.size) - move(0j)
        return replace(self, centres=[*map(move, self.centres)], routes=routes, names=names, size=size)


def size_of(node: Node) -> Point:
    width, height = extent(node.text)
    match node.style.shape:
        case "point":
            return 1 + 1j
        case "cross":
            return 14 + 14j
        case "place":
            return max(PLACE_DIAMETER, extent(str(node.tokens))[0] + 12) * (1 + 1j)
        case "round" if width <= 25 and "\n" not in node.text:
            return max(30.0, width + 10) * (1 + 1j)
        case "text":
            return complex(max(22.0, width + 10), height + 6)
    return complex(max(30.0, width + 16), height + 13.2)


def is_circle(node: Node) -> bool:
    size = size_of(node)
    return node.style.shape in ("round", "place") and size.real == size.imag


def name_size(place: Node) -> Point:
    return complex(*extent(place.text, SMALL_FONT_SIZE))


def reach(size: Point, direction: Point) -> float:
    """How far it is from the centre of a box to its border."""
    return 1 / max(abs(direction.real) * 2 / max(size.real, 1), abs(direction.imag) * 2 / max(size.imag, 1))


def border(node: Node, centre: Point, towards: Point) -> Point:
    direction = unit(towards - centre)
    return centre + direction * (size_of(node).real / 2 if is_circle(node) else reach(size_of(node), direction))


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
