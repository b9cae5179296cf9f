"""What a net must do: a whole LTS, or a part of one."""

import os
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..deadline import NEVER, Deadline
from ..errors import UndecidedError
from ..models.lts import LTS
from ..models.traversal import breadth_first
from .cycles import Vector, cycle_basis
from .defects import Defect, find_defect
from .enabling import Enabling, enabling
from .forest import Forest, type_holding


class Specification:
    """Edges that must fire, and the separation problems that must be solved. States and labels are indices.

    A whole LTS poses every problem. A part poses those in `disabled` and `distinct`, and has no initial state.
    """

    def __init__(
        self,
        lts: LTS,
        forest: Forest,
        deadline: Deadline,
        problems: tuple[Iterable[tuple[int, int]], Iterable[tuple[int, int]]] | None = None,
    ) -> None:
        self.lts, self.forest, self._deadline = lts, forest, deadline
        self.state_count, self.label_count = len(lts.states), len(lts.labels)
        self.is_whole = problems is None
        self.disabled, self.distinct = (tuple(pairs) for pairs in problems or ((), ()))
        # numpy sorts narrow integers by radix, in linear time.
        by_label = np.argsort(lts.label.astype(np.min_scalar_type(self.label_count)), kind="stable")
        self._edges, self._sources, self._targets = by_label, lts.source.take(by_label), lts.target.take(by_label)
        self._starts = np.concatenate(([0], np.bincount(lts.label, minlength=self.label_count).cumsum()))

    @classmethod
    def of_whole(cls, lts: LTS, deadline: Deadline = NEVER) -> "Specification | Defect":
        traversal = breadth_first(lts)
        if defect := find_defect(lts, traversal):
            return defect
        _require_memory(len(lts.states), len(lts.labels), traversal.depth)
        return cls(lts, Forest.of_whole(lts, traversal, deadline), deadline)

    @classmethod
    def of_part(
        cls,
        lts: LTS,
        disabled: Iterable[tuple[int, int]],
        distinct: Iterable[tuple[int, int]],
        deadline: Deadline = NEVER,
    ) -> "Specification":
        return cls(lts, Forest.of_part(lts, deadline), deadline, (disabled, distinct))

    @cached_property
    def cycles(self) -> dict[int, Vector]:
        return cycle_basis(self.lts, self.forest, self._deadline)

    @cached_property
    def enabling(self) -> Enabling:
        return enabling(self.lts, self._sources, self._targets, self._starts, self._deadline)

    def edges_of(self, label: int) -> NDArray[np.int64]:
        return self._edges[self._starts[label] : self._starts[label + 1]]

    def sources_of(self, label: int) -> NDArray[np.int32]:
        return self._sources[self._starts[label] : self._starts[label + 1]]

    def targets_of(self, label: int) -> NDArray[np.int32]:
        return self._targets[self._starts[label] : self._starts[label + 1]]

    def where_disabled(self, label: int) -> NDArray[np.bool_]:
        """For each state, whether the label must be disabled there."""
        states = np.full(self.state_count, self.is_whole)
        if self.is_whole:
            states[self.sources_of(label)] = False
        else:
            states[[state for state, other in self.disabled if other == label]] = True
        return states


def _require_memory(states: int, labels: int, depth: int) -> None:
    """The system grants large arrays on credit, and kills the process without a word when they are filled."""
    needed = 2 * states * labels * np.dtype(type_holding(depth)).itemsize + 3 * labels**2
    if hasattr(os, "sysconf") and needed > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise UndecidedError(f"{states} states with {labels} labels need {needed / 2**30:.0f} GB, more than there is")
