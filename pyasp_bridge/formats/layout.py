"""Positions for the nodes of a net: columns in the order in which tokens flow."""

from collections import deque

from ..models.net import Net
from .net_builder import arcs_by_transition

Point = tuple[int, int]

_MARGIN = 60
_COLUMN = 110
_ROW = 90


def positions(net: Net) -> tuple[list[Point], list[Point]]:
    """A point for each place and for each transition; no two coincide."""
    places = len(net.places)
    takes, puts = arcs_by_transition(net)
    successors: list[list[int]] = [[] for _ in range(places + len(net.transitions))]
    for node, name in enumerate(net.transitions, places):
        successors[node] = [place for place, _ in puts[name]]
        for place, _ in takes[name]:
            successors[place].append(node)
    marked = [index for index, place in enumerate(net.places) if place.tokens]

    # Breadth first, so that the children of neighbours are neighbours too. Places take the even columns.
    column_of: dict[int, int] = {}
    for roots in (marked, *([node] for node in range(len(successors)))):
        queue = deque(root for root in roots if root not in column_of)
        column_of.update((root, int(root >= places)) for root in queue)
        while queue:
            node = queue.popleft()
            for successor in successors[node]:
                if successor not in column_of:
                    column_of[successor] = column_of[node] + 1
                    queue.append(successor)

    columns: dict[int, list[int]] = {}
    for node, column in column_of.items():
        columns.setdefault(column, []).append(node)
    height = max(map(len, columns.values()), default=0)
    points = [(0, 0)] * len(successors)
    for column, nodes in columns.items():
        for row, node in enumerate(nodes):
            # Transitions sit a little lower, so that an arc back along a row misses the nodes between.
            y = _MARGIN + (height - len(nodes)) * _ROW // 2 + row * _ROW + column % 2 * _ROW // 3
            points[node] = _MARGIN + column * _COLUMN, y
    return points[:places], points[places:]
