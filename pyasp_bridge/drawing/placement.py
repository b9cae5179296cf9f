"""Positions for nodes that are joined by straight lines.

Graphviz's neato proposes a few, in which distances in the picture follow those in the graph. The one with the fewest
crossings is annealed: each node in turn tries some dozens of spots, and takes one where `_Plan._cost` is low. That is
done twice: first loosely, so that nodes can slip past each other, and then strictly. The work is counted and the random
numbers are seeded, so a diagram always gets the same picture.
"""

from itertools import count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.formats.dot.graph import GRAPHVIZ_LOCK

from .diagram import Diagram
from .geometry import FRAME_MARGIN, Point, room_of
from .text import extent

# One point or number, or an array of them. The functions here broadcast.
Points: TypeAlias = Any
Floats: TypeAlias = Any
Numbers = NDArray[np.intp]

# In points. Nodes stand on a grid, so that many lines are level or upright.
_GRID = 10
_NODE_GAP = 30
_LINK_GAP = 42
_CLEARANCE = 14

# What each flaw costs, against 1 for a crossing at a right angle.
_PER_POINT = 1 / 200
_THROUGH_NODE = 10.0
_NARROW_FORK = 3.0
_SLANT = 0.3
_IN_FRAME = 4.0
_OVERLAP = 1e6

_NARROW_ANGLE = np.radians(16)
_MOST_OBLONG = 2.2
_SPOTS = 40
_SWEEPS = 30
# For each annealing, in pairs of a tried line and a line or node near it. That is about two seconds.
_WORK = 40_000_000
_WORK_OF_A_MOVE = 6000
# neato's time grows with the square of the nodes, and is ten seconds here.
_MOST_NODES = 2000


def centres(diagram: Diagram) -> list[Point]:
    """No two nodes overlap, and the picture is no strip."""
    if len(diagram.nodes) > _MOST_NODES:
        return _in_rows(diagram)
    plan = _Plan(diagram)
    plan.propose()
    tangle = plan.tangle(plan.at)
    # The more tangled the lines are, the more there is to gain by heat, and the more room they need afterwards.
    wanted = plan.extent() * min(1.5, 0.8 + 0.4 * tangle)
    plan.anneal(min(3, 0.3 + 3 * tangle), strict=False)
    plan.at *= wanted / plan.extent()
    plan.make_room()
    plan.anneal(min(1, 0.3 + tangle), strict=True)
    return list(map(complex, _upright(plan.at, diagram.roots)))


def _in_rows(diagram: Diagram) -> list[Point]:
    """By distance from the start, in rows that run to and fro."""
    sizes = np.array([room_of(node) for node in diagram.nodes])
    cell = complex(sizes.real.max() + _LINK_GAP, sizes.imag.max() + _LINK_GAP)
    width = 1 + int(np.sqrt(len(sizes) * cell.imag / cell.real))
    rank = np.argsort(np.argsort(diagram.depths(), kind="stable"))
    row, column = np.divmod(rank, width)
    return list(map(complex, np.where(row % 2, width - 1 - column, column) * cell.real + 1j * row * cell.imag))


class _Plan:
    """Nodes with their positions `at`. Sizes are from the centre of a node to its corner."""

    def __init__(self, diagram: Diagram) -> None:
        nodes = len(diagram.nodes)
        self.at: Points = np.zeros(nodes, complex)
        self.half: Points = np.array([room_of(node) / 2 for node in diagram.nodes])
        gaps: dict[tuple[int, int], float] = {}
        for link in diagram.links:
            if link.tail != link.head:
                pair = min(link.tail, link.head), max(link.tail, link.head)
                gaps[pair] = max(gaps.get(pair, 0), _LINK_GAP + extent(link.text).real)
        self.ends = np.array(list(gaps), int).reshape(-1, 2)
        self.gaps = np.array(list(gaps.values()))
        self.lines_at: list[list[int]] = [[] for _ in range(nodes)]
        for line, pair in enumerate(gaps):
            for node in pair:
                self.lines_at[node].append(line)
        self.groups = [np.array(part.nodes) for part in diagram.components if part.nodes]
        self.group_of = np.full(nodes, -1)
        for number, group in enumerate(self.groups):
            self.group_of[group] = number
        self._random = np.random.RandomState(0)
        self._work = 0

    def propose(self) -> None:
        seeds = range(8 if len(self.at) < 200 else 1)
        self.at = min(map(self._by_stress, seeds), key=self.tangle)

    def extent(self) -> float:
        return float(1 + abs(self.at - self.at.mean()).mean())

    def make_room(self) -> None:
        """Move each node to the nearest spot that the larger ones leave free."""
        order = np.argsort(-self.half.real * self.half.imag, kind="stable")
        for done, node in enumerate(order):
            others = order[:done]
            for ring in count():
                spots = _on_grid(self.at[node] + 2 * _GRID * ring * np.exp(2j * np.pi * np.arange(16) / 16))
                gaps = _gap(spots[:, None] - self.at[others], self.half[node] + self.half[others])
                if (free := (gaps >= _NODE_GAP).all(axis=1)).any():
                    self.at[node] = spots[free.argmax()]
                    break

    def anneal(self, hottest: float, *, strict: bool) -> None:
        self._work = 0
        for sweep in range(_SWEEPS):
            heat = 1 - max(sweep / _SWEEPS, self._work / _WORK)
            # The last fifth takes only what is better.
            temperature = hottest * max(0, heat - 0.2) ** 2
            for node in self._random.permutation(len(self.at)):
                if self._work > _WORK:
                    return
                spots = self._spots(node, heat)
                noise = temperature * self._random.gumbel(size=len(spots))
                self.at[node] = spots[np.argmin(self._cost(node, spots, strict) - noise)]

    def _by_stress(self, seed: int) -> Points:
        import pygraphviz

        nodes = range(len(self.at))
        crowding = 1 + max(0, len(self.ends) / len(nodes) - 1.2)
        lengths = (self.gaps + abs(self.half[self.ends]).sum(axis=1)) * crowding
        first, second = self.group_of[self.ends.T]
        lengths[first != second] *= 1.4
        with GRAPHVIZ_LOCK:
            # Graphviz measures in inches of 72 points.
            graph = pygraphviz.AGraph(mode="sgd", start=seed + 1, splines="", pack="true", packmode="array")
            graph.add_nodes_from(nodes, label="", shape="box", width=1, height=1)
            for (tail, head), length in zip(self.ends.tolist(), lengths, strict=True):
                graph.add_edge(tail, head, len=length / 72)
            graph.layout("neato")
            at = np.array([complex(*map(float, graph.get_node(node).attr["pos"].split(","))) for node in nodes])
        return _folded(_lying(at))

    def tangle(self, at: Points) -> float:
        """How many other lines and nodes a line meets on average. A large diagram is sampled."""
        starts, ends = at[self.ends.T]
        sample = self.ends[:: 1 + len(starts) // 300]
        start, end = at[sample[:, :1]], at[sample[:, 1:]]
        grazes = _grazing(start, end, at, self.half)
        np.put_along_axis(grazes, sample, 0, axis=1)
        return float(_crossing(start, end, starts, ends).sum() + grazes.sum()) / max(1, len(sample))

    def _spots(self, node: int, heat: float) -> Points:
        """Where it is, some spots near it or near its neighbours, and some in line with a neighbour."""
        here, random = self.at[node], self._random
        around = self.at[self._neighbours(node)] if self.lines_at[node] else self.at
        anchors = random.choice([here, here, around.mean(), random.choice(around)], _SPOTS)
        reach = (30 + 100 * heat + abs(self.half[node])) * random.lognormal(-0.3, 0.7, _SPOTS)
        spots = anchors + reach * np.exp(2j * np.pi * random.random(_SPOTS))
        partners = random.choice(around, _SPOTS)
        spots.real[1::4], spots.imag[2::4] = partners.real[1::4], partners.imag[2::4]
        spots[0] = here
        return _on_grid(spots)

    def _cost(self, node: int, spots: Points, strict: bool) -> Floats:
        """For each spot, the flaws that the node and its lines would have a part in."""
        lines, neighbours = self.lines_at[node], self._neighbours(node)
        spot, half, around = spots[:, None], self.half[node], self.at[neighbours]
        near, passing = self._within(node, *_corners(np.concatenate([spots, around]), half + _NODE_GAP * (1 + 1j)))
        starts, ends = self.at[self.ends[passing].T]
        self._work += _WORK_OF_A_MOVE + len(spots) * len(lines) * (len(near) + len(passing))

        overlaps = (_gap(spot - self.at[near], half + self.half[near]) < _NODE_GAP).any(axis=1)
        arms = around - spot
        gaps = _gap(arms, half + self.half[neighbours])
        # The square spaces the nodes of a chain evenly.
        lengths = abs(arms) + gaps**2 / (200 + abs(gaps)) + 10 * np.maximum(0, self.gaps[lines] - gaps)
        slanted = (arms.real != 0) & (arms.imag != 0)
        crossings = _crossing(spot[..., None], around[:, None], starts, ends).sum(axis=(1, 2))
        in_the_way = _grazing(spot[..., None], around[:, None], self.at[near], self.half[near])
        grazes = (in_the_way * (neighbours[:, None] != near)).sum(axis=(1, 2))
        grazes += _grazing(starts, ends, spot, half).sum(axis=1)
        # Two lines fork at the node itself, or at a neighbour.
        forks = (_narrowness(arms[..., None], arms[:, None]).sum(axis=(1, 2)) - len(lines)) / 2
        rows, sides = np.nonzero((self.ends[passing][..., None] == neighbours).any(axis=2))
        joints, tips = self.at[self.ends[passing[rows], sides]], self.at[self.ends[passing[rows], 1 - sides]]
        forks += _narrowness(spot - joints, tips - joints).sum(axis=1)

        cost = crossings + _NARROW_FORK * forks + _SLANT * slanted.sum(axis=1)
        cost += _PER_POINT * lengths.sum(axis=1)
        cost += _OVERLAP * overlaps + _THROUGH_NODE * grazes if strict else overlaps + grazes
        return cost + self._frame_cost(node, spots) + self._outline_cost(node, spots)

    def _neighbours(self, node: int) -> Numbers:
        neighbours: Numbers = self.ends[self.lines_at[node]].sum(axis=1) - node
        return neighbours

    def _within(self, node: int, low: Point, high: Point) -> tuple[Numbers, Numbers]:
        """The nodes and the lines that may reach into a rectangle, without this node and its own."""
        centre, half = (low + high) / 2, (high - low) / 2
        starts, ends = self.at[self.ends.T]
        nodes = _gap(self.at - centre, self.half + half) < 0
        lines = _gap((starts + ends) / 2 - centre, _positive(ends - starts) / 2 + half) < 0
        nodes[node] = lines[self.lines_at[node]] = False
        return np.flatnonzero(nodes), np.flatnonzero(lines)

    def _frame_cost(self, node: int, spots: Points) -> Floats:
        """The frame around a group should be small, and should hold nothing else, least of all another group."""
        grouped = self.group_of >= 0
        reach, weight = self.half + grouped * FRAME_MARGIN * (1 + 1j), np.where(grouped, _IN_FRAME, _IN_FRAME / 7)
        cost = np.zeros(len(spots))
        for number, group in enumerate(self.groups):
            others = group[group != node]
            low, high = _corners(self.at[others], reach[others])
            if number != self.group_of[node]:
                cost += weight[node] * _intrusion(spots, reach[node], low, high)
                continue
            lows, highs = -_larger(-low, reach[node] - spots), _larger(high, spots + reach[node])
            strangers = self.group_of != number
            cost += _intrusion(self.at[strangers], reach[strangers], lows[:, None], highs[:, None]) @ weight[strangers]
            cost += _PER_POINT * ((highs - lows).real + (highs - lows).imag)
        return cost

    def _outline_cost(self, node: int, spots: Points) -> Floats:
        """Lines pull the nodes together. This holds loose ones, and widens a picture that is turning into a strip."""
        low, high = _corners(self.at, self.half)
        size, off = high - low, _positive(spots - (low + high) / 2) + self.half[node]
        allowed = complex(min(size.real, size.imag * _MOST_OBLONG), min(size.imag, size.real * _MOST_OBLONG))
        outside = np.maximum(0, np.maximum(off.real - allowed.real / 2, off.imag - allowed.imag / 2))
        return _PER_POINT * (4 * outside + 0.05 * abs(off))


def _lying(at: Points) -> Points:
    """Turned so that the longest axis is level."""
    at = at - at.mean()
    return at * np.exp(-0.5j * np.angle((at**2).sum()))


def _folded(at: Points) -> Points:
    """A long strip is cut into rows that run to and fro."""
    low, high = _corners(at, 60 + 60j)
    size = high - low
    rows = int(np.sqrt(size.real / size.imag / 1.2) + 0.4)
    if rows < 2:
        return at
    row, along = np.divmod((at - low).real, size.real / rows)
    in_row = along + 1j * (at - low).imag
    return np.where(row % 2, complex(size.real / rows, size.imag) - in_row, in_row) + 1j * row * size.imag


def _upright(at: Points, roots: list[int]) -> Points:
    """Mirrored so that the flow starts towards the top left."""
    start = at[roots].mean() - at.mean() if roots else 0j
    return at.real * (-1 if start.real > 0 else 1) + 1j * at.imag * (-1 if start.imag > 0 else 1)


def _on_grid(points: Points) -> Points:
    return np.round(points / _GRID) * _GRID


def _positive(vectors: Points) -> Points:
    return abs(vectors.real) + 1j * abs(vectors.imag)


def _larger(first: Points, second: Points) -> Points:
    return np.maximum(first.real, second.real) + 1j * np.maximum(first.imag, second.imag)


def _corners(at: Points, half: Points) -> tuple[Point, Point]:
    """The top left and the bottom right of all these boxes."""
    low, high = at - half, at + half
    return complex(low.real.min(), low.imag.min()), complex(high.real.max(), high.imag.max())


def _gap(apart: Points, halves: Points) -> Floats:
    """Between two boxes, from the vector between their centres and their half sizes added. Below 0 if they overlap."""
    return np.maximum(abs(apart.real) - halves.real, abs(apart.imag) - halves.imag)


def _intrusion(at: Points, half: Points, low: Points, high: Points) -> Floats:
    depth = -_gap(at - (low + high) / 2, half + (high - low) / 2)
    return (depth > 0) * (1 + depth / 40)


def _crossing(start: Points, end: Points, other_start: Points, other_end: Points) -> Floats:
    """0 if two lines do not cross, and else from 1 at a right angle up to 3 where the eye would change lines."""
    along, other = end - start, other_end - other_start
    turn, offset = (along.conj() * other).imag, (other_start - start).conj()
    turn = np.where(turn == 0, 1e-9, turn)
    here, there = (offset * other).imag / turn, (offset * along).imag / turn
    crosses = (abs(here - 0.5) < 0.499) & (abs(there - 0.5) < 0.499)
    sine = abs(turn) / (abs(along) * abs(other) + 1e-9)
    return crosses * np.maximum(1, 3 - 4 * sine)


def _grazing(start: Points, end: Points, at: Points, half: Points) -> Floats:
    """1 if a line runs through a box, falling to 0 as it keeps clear of it."""
    length = abs(end - start) + 1e-9
    along = (end - start) / length
    offset = (at - start) * along.conj()
    clearance = abs(offset.imag) - abs(along.imag) * half.real - abs(along.real) * half.imag
    return ((offset.real > 0) & (offset.real < length)) * np.clip(1 - clearance / _CLEARANCE, 0, 1)


def _narrowness(first: Points, second: Points) -> Floats:
    """1 if two lines leave a node in the same direction, falling to 0 as they part."""
    return np.maximum(0, 1 - abs(np.angle(first * second.conj())) / _NARROW_ANGLE)
