"""A split, as groups of edges. Each group has one label, and becomes a transition."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.hashing import scrambled
from pyasp_bridge.models.lts import LTS

Numbers = NDArray[Any]


class Grouping:
    """Edges with equal `keys` form a group. Groups are numbered in the order of their keys."""

    def __init__(self, lts: LTS, keys: Numbers) -> None:
        self.lts = lts
        self.order = np.argsort(keys, kind="stable")
        """The edges, group by group."""
        ordered = keys[self.order]
        opens = np.ones(len(keys), dtype=np.bool_)
        opens[1:] = ordered[1:] != ordered[:-1]
        self.starts = np.flatnonzero(opens)
        self.of_edge = np.empty(len(keys), dtype=np.int64)
        self.of_edge[self.order] = opens.cumsum() - 1
        self.first = self.order[self.starts]
        """The first edge of each group."""
        self.label = lts.label[self.first]
        self.sizes = np.bincount(self.of_edge)

    @classmethod
    def unsplit(cls, lts: LTS) -> "Grouping":
        return cls(lts, lts.label)

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def identity(self) -> bytes:
        """The same for equal splits, however their groups are numbered."""
        return bytes(self.first[self.of_edge].astype(np.int32).tobytes())

    def edges(self, group: int) -> Numbers:
        return self.order[self.starts[group] : self.starts[group] + self.sizes[group]]

    def sources(self, group: int) -> Numbers:
        return self.lts.source[self.edges(group)]

    def repeats(self, states: Numbers) -> Numbers:
        """For each edge, how many earlier edges of its group have the same entry in `states`."""
        alike = Grouping(self.lts, self.of_edge * len(self.lts.states) + states)
        rank = np.empty(len(states), dtype=np.int64)
        rank[alike.order] = np.arange(len(states)) - np.repeat(alike.starts, alike.sizes)
        return rank

    def is_deterministic(self) -> bool:
        """Whether no two edges of a group leave the same state, or enter it."""
        for states in (self.lts.source, self.lts.target):
            keys = np.sort(self.of_edge * len(self.lts.states) + states)
            if (keys[1:] == keys[:-1]).any():
                return False
        return True

    def deterministic(self) -> "Grouping":
        """Split as far as any net needs it, by the states that edges leave and enter."""
        grouping, lts = self, self.lts
        while not grouping.is_deterministic():
            grouping = grouping.refined(grouping.repeats(lts.source))
            grouping = grouping.refined(grouping.repeats(lts.target))
        return grouping.refined(lts.source == lts.target)

    @cached_property
    def cluster(self) -> Numbers:
        """For each group a number, which it shares with those that are enabled in the same states."""
        sums = np.add.reduceat(scrambled(self.lts.source[self.order]), self.starts)
        return np.unique(sums, return_inverse=True)[1]

    def uneven(self, values: Numbers) -> Numbers:
        """The groups whose edges differ in their value."""
        return np.unique(self.of_edge[values != values[self.first][self.of_edge]])

    def changed_since(self, old: "Grouping") -> Numbers:
        """For each group, whether the old split lacks it."""
        origin = old.of_edge[self.first]
        changed: Numbers = self.sizes != old.sizes[origin]
        changed[self.of_edge[old.of_edge != origin[self.of_edge]]] = True
        return changed

    def merged(self, pairs: Iterable[tuple[int, int]]) -> "Grouping":
        """With the second group of each pair joined to the first."""
        keys = np.arange(len(self))
        for kept, joined in pairs:
            keys[keys == keys[joined]] = keys[kept]
        return Grouping(self.lts, keys[self.of_edge])

    def refined(self, values: Numbers) -> "Grouping":
        """With edges apart that differ in their value."""
        ranks = np.unique(values, return_inverse=True)[1]
        return Grouping(self.lts, self.of_edge * len(values) + ranks)

    def isolating(self, edges: Numbers) -> "Grouping":
        keys = self.of_edge.copy()
        keys[edges] = len(self) + np.arange(len(keys))[edges]
        return Grouping(self.lts, keys)
