"""The most tokens on each place. petrify stops at a second token unless the file states a capacity."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pyasp_bridge.graphs.reachability import UnboundedNetError, explore
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.net import Net, Place

# Writing a net must stay quick.
_EFFORT = Limits(states=50_000, edges=400_000, size=20_000_000)
_LARGEST_COUNT = 2**31


def bounds_of(net: Net) -> list[int] | None:
    """None if the net is unbounded, or too large to tell."""
    if largest_count(net.places) >= _LARGEST_COUNT:
        return None
    try:
        graph = explore(replace(net, labels={}), _EFFORT)
    except (UnboundedNetError, UndecidedError):
        return None
    # The tree enters the initial state by edge -1, which stands for a step without effect.
    entry = breadth_first(graph).entry
    steps = np.append(graph.label, len(graph.labels))[entry]
    ancestors = [np.append(graph.source, graph.initial)[entry]]
    while (ancestors[-1] != graph.initial).any():
        ancestors.append(ancestors[-1][ancestors[-1]])
    bounds = []
    for place in net.places:
        gains = np.array([*(place.produce.get(t, 0) - place.consume.get(t, 0) for t in graph.labels), 0])[steps]
        # Each round doubles the length of the path that is summed.
        for ancestor in ancestors:
            gains += gains[ancestor]
        bounds.append(place.tokens + int(gains.max()))
    return bounds


def largest_count(places: Iterable[Place]) -> int:
    return max((max(p.tokens, 0, *p.consume.values(), *p.produce.values()) for p in places), default=0)
