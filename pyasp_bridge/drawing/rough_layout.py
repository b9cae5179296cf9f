"""A layout that needs no Graphviz: one row for each distance from the start."""

from collections import Counter, defaultdict
from math import copysign
from statistics import fmean

from .diagram import Diagram, Node
from .geometry import Layout, Point, Route, border, name_size, reach, size_of, turned, unit
from .text import extent

_GAP = 56
_BEND = 26
_CLEARANCE = 36
_CAREFUL_LINKS = 150


def lay_out(diagram: Diagram) -> Layout:
    depths = diagram.depths()
    centres = _centres(diagram, depths)
    pairs = [(min(link.tail, link.head), max(link.tail, link.head)) for link in diagram.links]
    parallel = Counter(pairs)
    drawn: Counter[tuple[int, int]] = Counter()
    careful = len(diagram.links) <= _CAREFUL_LINKS
    routes = []
    for link, pair in zip(diagram.links, pairs, strict=True):
        start, end = centres[link.tail], centres[link.head]
        if link.tail == link.head:
            side = 1 + 0j
            radius = size_of(diagram.nodes[link.tail]).real / 2 + 40 + 32 * drawn[pair]
            controls = [start + radius * turned(-35), start + radius * turned(35)]
        else:
            side = unit(centres[pair[1]] - centres[pair[0]]) * 1j
            bend = 1.4 * _BEND * (drawn[pair] - (parallel[pair] - 1) / 2)
            if abs(depths[link.tail] - depths[link.head]) != 1:
                others = [centre for node, centre in enumerate(centres) if node not in pair] if careful else []
                bend = _detour(start, end, side, others, drawn[pair])
            controls = _controls(start, end, side * bend)
            side *= -1 if bend < 0 else 1
        drawn[pair] += 1
        start = border(diagram.nodes[link.tail], start, controls[0])
        end = border(diagram.nodes[link.head], end, controls[1])
        middle = (start + 3 * sum(controls) + end) / 8
        text_at = middle + side * (reach(complex(*extent(link.text)), side) + 4) if link.text else None
        routes.append(Route([start, *controls, end], text_at))
    return Layout(diagram, centres, routes)


def _controls(start: Point, end: Point, bulge: Point) -> list[Point]:
    return [start + (end - start) * share + bulge for share in (0.2, 0.8)]


def _detour(start: Point, end: Point, side: Point, obstacles: list[Point], earlier: int) -> float:
    """The least bend that keeps clear of the obstacles, beyond that of the `earlier` links between the same nodes."""

    def contact(bend: float) -> float:
        points = Route([start, *_controls(start, end, side * bend), end]).samples() if obstacles else ()
        return sum(abs(point - obstacle) < _CLEARANCE for point in points for obstacle in obstacles)

    bend = min((sign * _BEND * steps for steps in range(1, 9) for sign in (1, -1)), key=contact)
    return bend + copysign(1.4 * _BEND * earlier, bend)


def _centres(diagram: Diagram, depths: list[int]) -> list[Point]:
    rows, above = defaultdict(list), defaultdict(list)
    for node, depth in enumerate(depths):
        rows[depth].append(node)
    for link in diagram.links:
        if depths[link.tail] != depths[link.head]:
            upper, lower = sorted((link.tail, link.head), key=depths.__getitem__)
            above[lower].append(upper)
    gap = max([_GAP, *(extent(link.text)[0] for link in diagram.links)])
    centres = [0j] * len(depths)
    y = 0.0
    for _, row in sorted(rows.items()):
        row.sort(key=lambda node: fmean(centres[upper].real for upper in above[node]) if above[node] else 0)
        widths = [_room(diagram.nodes[node]) + gap for node in row]
        height = max(size_of(diagram.nodes[node]).imag for node in row)
        x = -sum(widths) / 2
        for node, width in zip(row, widths, strict=True):
            centres[node] = complex(x + width / 2, y + height / 2)
            x += width
        y += height + _GAP
    return centres


def _room(node: Node) -> float:
    return size_of(node).real + (name_size(node).real if node.style.shape == "place" else 0)
