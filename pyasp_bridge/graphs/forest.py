"""A spanning tree of an LTS, or a forest of a part of one, and the Parikh vectors along it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.tuning.passes import Passes

from .parikh import ParikhTable, ParikhWalk, sum_to_roots, type_holding
from .traversal import Traversal

Tokens = NDArray[Any]


class Forest:
    """`entry[s]` is the edge that joins state s to its parent, or -1 at a root; `root[s]` numbers its tree.

    `order` lists the states with parents before their children.
    """

    def __init__(
        self,
        lts: LTS,
        entry: NDArray[np.int64],
        root: NDArray[np.int64] | None,
        depth: int,
        order: NDArray[np.int64],
        deadline: Deadline,
    ) -> None:
        self.entry, self.depth, self._root = entry, depth, root
        self.root_count = int((entry < 0).sum())
        children = np.flatnonzero(entry >= 0)
        edges = entry[children]
        forward = lts.target[edges] == children
        self.parent = np.arange(len(entry))
        self.parent[children] = np.where(forward, lts.source[edges], lts.target[edges])
        self._label, self._sign = np.zeros(len(entry), dtype=np.int32), np.zeros(len(entry), dtype=np.int8)
        self._label[children], self._sign[children] = lts.label[edges], np.where(forward, 1, -1)
        self._labels, tuning = len(lts.labels), deadline.tuned(Passes)
        self.is_large = self._labels > tuning.table_labels and len(entry) * self._labels > tuning.table_cells
        """Whether a table of states by labels, or by places, is too large to keep."""
        self._order, self._deadline = order, deadline

    @classmethod
    def of_whole(cls, lts: LTS, traversal: Traversal, deadline: Deadline) -> "Forest":
        return cls(lts, traversal.entry, None, traversal.depth, traversal.order, deadline)

    @classmethod
    def of_part(cls, lts: LTS, deadline: Deadline) -> "Forest":
        """A part need not be reachable or connected, so its trees may run against the edges."""
        neighbours = defaultdict(list)
        for edge, (source, target) in enumerate(zip(lts.source.tolist(), lts.target.tolist(), strict=True)):
            neighbours[source].append((edge, target))
            neighbours[target].append((edge, source))
        count = len(lts.states)
        entry, root, level, trees = [-1] * count, [-1] * count, [0] * count, 0
        for start in range(count):
            if root[start] >= 0:
                continue
            root[start], queue = trees, [start]
            for state in queue:
                for edge, other in neighbours[state]:
                    if root[other] < 0:
                        entry[other], root[other], level[other] = edge, trees, level[state] + 1
                        queue.append(other)
            trees += 1
        return cls(lts, np.array(entry), np.array(root) if trees > 1 else None, max(level), np.argsort(level), deadline)

    def root(self, state: int) -> int:
        return 0 if self._root is None else int(self._root[state])

    def parikh(self, state: int) -> dict[int, int]:
        """How often each label occurs on the path from the root to the state; negative if walked backwards."""
        return self._paths.vector(state)

    def tokens(self, initial: Sequence[int], effect: Mapping[int, int]) -> Tokens:
        """The tokens in every state of a place that starts with `initial` at each root. Never overflows."""
        kind = type_holding(max(map(abs, initial)) + (self.depth + 1) * max(map(abs, effect.values()), default=0))
        start = np.array(initial, dtype=kind)
        tokens: Tokens = np.full(len(self.entry), start[0], dtype=kind) if self._root is None else start[self._root]
        self._paths.add_effect(tokens, effect)
        return tokens

    def mean_parikh(self) -> NDArray[np.float64]:
        """The mean of all Parikh vectors."""
        # Each pass doubles the number of levels below a state that are counted.
        below, ancestor, count = np.ones(len(self.entry)), self.parent, len(self.entry)
        for _ in range(max(self.depth - 1, 0).bit_length()):
            below += np.bincount(ancestor, below, count)
            ancestor = ancestor[ancestor]
        return np.bincount(self._label, below * self._sign, self._labels) / count

    def hashes(self, effect: Mapping[int, int]) -> NDArray[np.uint64]:
        """The tokens of a place that starts empty, modulo 2 to the 64."""
        by_label = np.zeros(self._labels + 1, dtype=np.uint64)
        by_label[list(effect)] = np.array([change % 2**64 for change in effect.values()], dtype=np.uint64)
        steps = by_label.take(self._label) * self._sign.astype(np.uint64)
        sum_to_roots(steps, self.parent, self.depth, NEVER)
        return steps

    @cached_property
    def _paths(self) -> ParikhTable | ParikhWalk:
        entries = self.parent, self._label, self._sign, self._labels, self.depth
        if self.is_large:
            return ParikhWalk(*entries, self._order, self._deadline.tuned(Passes).climb_cost)
        return ParikhTable(*entries, self._deadline)
