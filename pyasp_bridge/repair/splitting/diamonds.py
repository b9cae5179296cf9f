"""Group the edges that concurrency shows to be one event: the opposite sides of commuting diamonds."""

import numpy as np

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run

from .grouping import Grouping, Numbers

# Paths of two steps are listed for this many at a time, to keep memory flat.
_PATHS_AT_ONCE = 1 << 19


def events(lts: LTS, run: Run) -> Grouping:
    """Where diamonds would join two edges that leave or enter the same state, the later diamond gives way."""
    one, other = _opposite_sides(lts, run)
    keys = _components(len(lts.source), one, other)
    joined = Grouping(lts, keys)
    clashing = (joined.repeats(lts.source) > 0) | (joined.repeats(lts.target) > 0)
    doubtful = np.isin(keys, keys[clashing])
    if not doubtful.any():
        return joined
    run.spend(int(doubtful[one].sum()))
    edges = np.flatnonzero(doubtful).tolist()
    members = {edge: [edge] for edge in edges}
    ends = {edge: {int(lts.source[edge]), ~int(lts.target[edge])} for edge in edges}
    keys[edges] = edges
    key_of = keys.tolist()
    for first, second in zip(one[doubtful[one]].tolist(), other[doubtful[one]].tolist(), strict=True):
        small, large = key_of[first], key_of[second]
        if small != large and ends[small].isdisjoint(ends[large]):
            if len(members[small]) > len(members[large]):
                small, large = large, small
            for edge in members[small]:
                key_of[edge] = large
            members[large] += members.pop(small)
            ends[large] |= ends.pop(small)
    return Grouping(lts, np.array(key_of))


def _opposite_sides(lts: LTS, run: Run) -> tuple[Numbers, Numbers]:
    """Pairs of edges. Those of diamonds with four different corners come first, as the surest."""
    first_edge = np.searchsorted(lts.source, np.arange(len(lts.states) + 1))
    onward = np.diff(first_edge)[lts.target]
    paths_before = np.concatenate(([0], onward.cumsum()))[first_edge]
    cuts = first_edge[np.unique(paths_before // _PATHS_AT_ONCE, return_index=True)[1]].tolist()
    found = []
    for start, stop in zip(cuts, [*cuts[1:], len(onward)], strict=True):
        sizes = onward[start:stop]
        run.spend(int(sizes.sum()) // 2)
        first = np.repeat(np.arange(start, stop), sizes)
        second = np.repeat(first_edge[lts.target[start:stop]] - sizes.cumsum() + sizes, sizes) + np.arange(len(first))
        found.append(_sides_among(lts, first, second))
    one, other, is_flat = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.argsort(is_flat, kind="stable")
    return one[order], other[order]


def _sides_among(lts: LTS, first: Numbers, second: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Two paths form a diamond if they have the same ends, and the same two labels in opposite order."""
    a, b = lts.label[first], lts.label[second]
    keys = np.stack((np.maximum(a, b), np.minimum(a, b), lts.target[second], lts.source[first]))
    order = np.lexsort((a, *keys))
    first, second, keys = first[order], second[order], keys[:, order]
    at = np.flatnonzero((keys[:, 1:] == keys[:, :-1]).all(axis=0))
    at = at[lts.label[first[at]] == lts.label[second[at + 1]]]
    is_flat = lts.source[first[at]] == lts.target[second[at]]
    return np.concatenate((first[at], second[at])), np.concatenate((second[at + 1], first[at + 1])), np.tile(is_flat, 2)


def _components(count: int, one: Numbers, other: Numbers) -> Numbers:
    """For each item, the least one that a chain of pairs links it to."""
    least = np.arange(count)
    while len(apart := np.flatnonzero(least[one] != least[other])):
        one, other = one[apart], other[apart]
        np.minimum.at(least, np.maximum(least[one], least[other]), np.minimum(least[one], least[other]))
        while (least != (higher := least[least])).any():
            least = higher
    return least
