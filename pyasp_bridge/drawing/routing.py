"""Lines between placed nodes: straight if no node is in the way, and else by a short way around."""

from collections import Counter, defaultdict
from heapq import heappop, heappush
from itertools import pairwise, product

import numpy as np

from .diagram import Diagram, Node
from .geometry import Layout, Point, Route, border, is_circle, size_of, turned, unit

# In points. A line turns in one of the lanes around a node, which must be narrower than the gap between nodes.
# The innermost passes behind the arrowheads on that node.
_CLEARANCE = 5
_LANES = (13, 19, 25)
_ROUNDING = 45
_SPREAD = 22
# Between the ends of two lines on a node, so that an arrowhead belongs to one of them.
_END_GAP = 10
_SPREADING_ROUNDS = 30

# What a way costs beside its length, in points: each turn, and each point of it that is near another line.
_TURN = 50
_CROWDED = 3
_NEAR = 7
# The steps that the searches for all ways may look at, which is some seconds. The other lines are left straight.
_MOST_STEPS = 8_000_000
_STEPS_OF_A_TEST = 40

Pair = tuple[int, int]


def routed(diagram: Diagram, centres: list[Point]) -> Layout:
    pairs = [(min(link.tail, link.head), max(link.tail, link.head)) for link in diagram.links]
    canvas = _Canvas(diagram, centres)
    detours = canvas.detours(pairs)
    parallel, drawn = Counter(pairs), Counter[Pair]()
    ways = []
    for link, pair in zip(diagram.links, pairs, strict=True):
        start, end = centres[link.tail], centres[link.head]
        tail, head = diagram.nodes[link.tail], diagram.nodes[link.head]
        turns = detours.get(pair, [])[:: 1 if link.tail < link.head else -1]
        if link.tail == link.head:
            turns = [start + (size_of(tail).real / 2 + 25 + 8 * drawn[pair]) * turned(angle) for angle in (-25, 25)]
        elif parallel[pair] > 1:
            side = unit(centres[pair[1]] - centres[pair[0]]) * 1j * _SPREAD * (drawn[pair] - (parallel[pair] - 1) / 2)
            turns = [turn + side for turn in turns or [(start + end) / 2]]
        drawn[pair] += 1
        ways.append([border(tail, start, [*turns, end][0]), *turns, border(head, end, [start, *turns][-1])])
    canvas.spread_ends(ways)
    found = [Route(canvas.rounded(way, pair)) for way, pair in zip(ways, pairs, strict=True)]
    stuck = sum(not turns for turns in detours.values())
    shortcoming = f"Rough layout: the picture is so large that {stuck:,} of its lines run through nodes."
    return Layout(diagram, centres, found, shortcoming=shortcoming if stuck else "")


class _Canvas:
    """The nodes, and the straight pieces of the lines so far."""

    def __init__(self, diagram: Diagram, centres: list[Point]) -> None:
        self._diagram, self._centres, self._at = diagram, centres, np.array(centres)
        self._half = np.array([size_of(node) / 2 for node in diagram.nodes])
        self._is_circle = np.array([is_circle(node) for node in diagram.nodes])
        self._pieces = np.zeros((0, 2), complex)
        self._steps = 0

    def detours(self, pairs: list[Pair]) -> dict[Pair, list[Point]]:
        """The turns between each two nodes that do not see each other. None, if no way was found."""
        lines = {(a, b): (self._centres[a], self._centres[b]) for a, b in pairs if a != b}
        blocked: dict[Pair, list[Point]] = {pair: [] for pair, line in lines.items() if self._hit(*line, pair)}
        self._pieces = np.array([line for pair, line in lines.items() if pair not in blocked]).reshape(-1, 2)
        for pair in sorted(blocked, key=lambda pair: abs(lines[pair][1] - lines[pair][0])):
            if turns := self._way_around(pair, haste=1 + len(blocked) / 200):
                blocked[pair] = turns
                self._pieces = np.vstack([self._pieces, *pairwise([lines[pair][0], *turns, lines[pair][1]])])
        return blocked

    def spread_ends(self, ways: list[list[Point]]) -> None:
        """Move apart the ends of the links' ways where they meet on a node, unless a way would then touch a node."""
        ends = defaultdict(list)
        for link, way in zip(self._diagram.links, ways, strict=True):
            ends[link.tail].append((way, 0, 1, link.head))
            ends[link.head].append((way, -1, -2, link.tail))
        for index, own in ends.items():
            node, centre = self._diagram.nodes[index], self._centres[index]
            spread = _spread(node, centre, [way[end] for way, end, _, _ in own])
            for (way, end, following, other), moved in zip(own, spread, strict=True):
                ahead = moved + unit(way[following] - moved)
                leaves = abs(ahead - centre) > abs(border(node, centre, ahead) - centre)
                if abs(moved - way[end]) > 1 and leaves and not self._hit(moved, way[following], (index, other)):
                    way[end] = moved

    def rounded(self, way: list[Point], pair: Pair) -> list[Point]:
        """A curve along the straight pieces, with each turn as wide as the nodes allow."""
        curve = [way[0]]
        for before, turn, after in zip(way, way[1:], way[2:], strict=False):
            radius = min(_ROUNDING, abs(before - turn) / 2, abs(after - turn) / 2)
            while True:
                entry, leaving = turn + unit(before - turn) * radius, turn + unit(after - turn) * radius
                middle = (entry + leaving + 6 * turn) / 8
                if radius < _CLEARANCE or not (self._hit(entry, middle, pair) or self._hit(middle, leaving, pair)):
                    break
                radius /= 2
            curve += [*_straight(curve[-1], entry), turn, turn, leaving]
        return curve + _straight(curve[-1], way[-1])

    def _way_around(self, pair: Pair, haste: float) -> list[Point]:
        """An A* search. It tests a step only when that comes up, and learns of a node's corners by running into it.

        The way may be up to `haste` times as costly as the best, and is then found much sooner.
        """
        start, goal = (self._centres[node] for node in pair)
        reached: dict[Point, tuple[float, list[Point]]] = {start: (0, [])}
        stops = {goal: None}
        queue: list[tuple[float, int, Point, Point, float | None]] = []

        def offer(source: Point, target: Point, crowding: float | None = None) -> None:
            cost = reached[source][0] + abs(target - source) + _TURN + (crowding or 0)
            self._steps += 1
            heappush(queue, (cost + haste * abs(goal - target), self._steps, source, target, crowding))

        offer(start, goal)
        while queue and self._steps < _MOST_STEPS:
            estimate, _, source, target, crowding = heappop(queue)
            if target in reached:
                continue
            self._steps += _STEPS_OF_A_TEST
            if crowding is not None:
                if target == goal:
                    return reached[source][1]
                reached[target] = estimate - haste * abs(goal - target), [*reached[source][1], target]
                for stop in stops:
                    offer(target, stop)
            elif blocking := self._hit(source, target, pair):
                new = [corner for node in blocking for corner in self._corners(node) if corner not in stops]
                stops |= dict.fromkeys(new)
                for earlier, corner in product(reached, new):
                    offer(earlier, corner)
            else:
                offer(source, target, self._crowding(source, target))
        return []

    def _corners(self, node: int) -> list[Point]:
        half, centre = complex(self._half[node]), self._centres[node]
        signs = product(_LANES, (1, -1), (1, -1))
        return [centre + complex(x * (half.real + lane), y * (half.imag + lane)) for lane, x, y in signs]

    def _hit(self, start: Point, end: Point, pair: Pair) -> list[int]:
        """The nodes that a straight line touches, other than the pair that it joins."""
        offset, arm, half = self._at - (start + end) / 2, (end - start) / 2, self._half + _CLEARANCE * (1 + 1j)
        touched = (abs(offset.real) < half.real + abs(arm.real)) & (abs(offset.imag) < half.imag + abs(arm.imag))
        across = np.where(self._is_circle, half.real * abs(arm), half.real * abs(arm.imag) + half.imag * abs(arm.real))
        touched &= abs((offset * arm.conjugate()).imag) <= across
        return [node for node in np.flatnonzero(touched).tolist() if node not in pair]

    def _crowding(self, start: Point, end: Point) -> float:
        """The cost of the stretches along which a straight line runs beside others. A steep crossing is free."""
        length = abs(end - start)
        first, last = ((self._pieces - start) / unit(end - start)).T
        rise = np.where(first.imag == last.imag, 1e-9, last.imag - first.imag)
        shares = np.clip((np.array([[-_NEAR], [_NEAR]]) - first.imag) / rise, 0, 1)
        enters, leaves = np.clip(first.real + shares * (last.real - first.real), 0, length)
        return _CROWDED * float(np.maximum(0, abs(leaves - enters) - 4 * _NEAR).sum())


def _spread(node: Node, centre: Point, ends: list[Point]) -> list[Point]:
    """Points on the border push their neighbours away, and keep their order."""
    offsets = np.array(ends) - centre
    order = np.argsort(np.angle(offsets), kind="stable")
    angles, wanted = np.angle(offsets[order]), np.minimum(_END_GAP / abs(offsets[order]), 2 * np.pi / len(ends))
    for _ in range(_SPREADING_ROUNDS):
        push = np.maximum(0, wanted - np.diff(angles, append=angles[0] + 2 * np.pi)) / 2
        if not push.any():
            break
        angles += np.roll(push, 1) - push
    return [border(node, centre, centre + complex(np.exp(1j * angle))) for angle in angles[np.argsort(order)]]


def _straight(start: Point, end: Point) -> list[Point]:
    return [start + (end - start) / 3, end - (end - start) / 3, end]
