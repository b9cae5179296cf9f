"""Sums of labels along the paths of a forest: from a table where labels are few, and else from a walk."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.memory import require_memory

from .vectors import Vector


def type_holding(magnitude: int) -> type[Any]:
    """The narrowest array type for integers up to this size, with Python's own as the last resort."""
    for bits, kind in ((7, np.int8), (15, np.int16), (31, np.int32), (63, np.int64)):
        if magnitude < 1 << bits:
            return kind
    return object


def sum_to_roots(steps: NDArray[Any], parent: NDArray[np.int64], depth: int, deadline: Deadline) -> None:
    """Add to each state's entry those of its ancestors. Each pass doubles the length of the path that is summed."""
    ancestor = parent
    for _ in range(max(depth - 1, 0).bit_length()):
        deadline.check()
        steps += steps.take(ancestor, axis=0)
        ancestor = ancestor[ancestor]


class ParikhTable:
    """A row for each state. `label` and `sign` say how a state is entered from its parent; a root has the sign 0."""

    def __init__(
        self,
        parent: NDArray[np.int64],
        label: NDArray[np.int32],
        sign: NDArray[np.int8],
        labels: int,
        depth: int,
        deadline: Deadline,
    ) -> None:
        kind = type_holding(depth)
        needed = 2 * len(parent) * labels * np.dtype(kind).itemsize
        require_memory(needed, f"{len(parent):,} states with {labels:,} labels")
        self._by_state = np.zeros((len(parent), labels), dtype=kind)
        children = sign.nonzero()[0]
        self._by_state[children, label[children]] = sign[children]
        sum_to_roots(self._by_state, parent, depth, deadline)
        self._by_label = np.ascontiguousarray(self._by_state.T)

    def vector(self, state: int) -> Vector:
        counts = self._by_state[state]
        labels = counts.nonzero()[0]
        return dict(zip(labels.tolist(), counts[labels].tolist(), strict=True))

    def add_effect(self, tokens: NDArray[Any], effect: Mapping[int, int]) -> None:
        for label, change in effect.items():
            if change:
                tokens += self._by_label[label].astype(tokens.dtype, copy=False) * change


class ParikhWalk:
    """The same in linear memory. A walk around each tree adds a label going down and takes it off going up."""

    def __init__(
        self,
        parent: NDArray[np.int64],
        label: NDArray[np.int32],
        sign: NDArray[np.int8],
        labels: int,
        depth: int,
        order: NDArray[np.int64],
        climb_cost: int,
    ) -> None:
        """`order` lists the states with parents before their children."""
        self._parent, self._label, self._sign, self._labels = parent, label, sign, labels
        self._is_deep = depth * climb_cost > len(parent)
        parents, states, steps = parent.tolist(), order.tolist(), [2] * len(parent)
        for state in reversed(states):
            if parents[state] != state:
                steps[parents[state]] += steps[state]
        down, free, end = [0] * len(parent), [0] * len(parent), 0
        for state in states:
            if (above := parents[state]) == state:
                at, end = end, end + steps[state]
            else:
                at = free[above]
                free[above] = at + steps[state]
            down[state], free[state] = at, at + 1
        self._down = np.array(down)
        self._up = self._down + steps - 1
        # A step is a label counted from 1, negative where it is taken off.
        self._walk = np.zeros(end, dtype=np.intp)
        self._walk[self._down] = (label + 1) * sign
        self._walk[self._up] = -self._walk[self._down]

    def vector(self, state: int) -> Vector:
        if self._is_deep:
            at = self._down[state]
            path = np.flatnonzero((self._down <= at) & (at < self._up))
            counts = np.bincount(self._label[path], self._sign[path], self._labels).astype(np.int64)
            labels = counts.nonzero()[0]
            return dict(zip(labels.tolist(), counts[labels].tolist(), strict=True))
        parent, label, sign = self._parent.data, self._label.data, self._sign.data
        climbed: Counter[int] = Counter()
        while sign[state]:
            climbed[label[state]] += sign[state]
            state = parent[state]
        return {label: count for label, count in sorted(climbed.items()) if count}

    def add_effect(self, tokens: NDArray[Any], effect: Mapping[int, int]) -> None:
        by_step = np.zeros(2 * self._labels + 1, dtype=tokens.dtype)
        for label, change in effect.items():
            by_step[label + 1], by_step[-label - 1] = change, -change
        tokens += by_step.take(self._walk).cumsum(dtype=tokens.dtype).take(self._down)
