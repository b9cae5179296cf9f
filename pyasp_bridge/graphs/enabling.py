"""Which labels are enabled together, and which enable or disable which."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.memory import require_memory
from pyasp_bridge.models.tuning.passes import Passes

_WORD = 32
# For one label beside one edge.
_LOOKUP_BYTES = 48


class LabelPairs:
    """A relation between labels: `relation[a, b]` says whether it holds. Only the pairs that do take memory."""

    def __init__(self, counts: NDArray[np.int64], firsts: NDArray[Any]) -> None:
        """The first labels of all pairs, ordered by the second label and then by the first; how many each has."""
        self._starts, self._firsts = [0, *counts.cumsum().tolist()], firsts

    def __getitem__(self, pair: tuple[int, int]) -> bool:
        firsts = self._firsts[self._starts[pair[1]] : self._starts[pair[1] + 1]]
        return bool((at := firsts.searchsorted(pair[0])) < len(firsts) and firsts[at] == pair[0])

    def __len__(self) -> int:
        return len(self._firsts)

    def before(self, second: int) -> list[int]:
        """Each a with [a, second], in order."""
        firsts: list[int] = self._firsts[self._starts[second] : self._starts[second + 1]].tolist()
        return firsts

    def after(self, first: int) -> list[int]:
        """Each b with [first, b], in order. This takes a pass over all pairs."""
        seconds: list[int] = self._seconds[self._firsts == first].tolist()
        return seconds

    def image(self, firsts: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each label b, whether [a, b] holds for one of the marked a."""
        seconds = np.zeros_like(firsts)
        seconds[self._seconds[firsts.take(self._firsts)]] = True
        return seconds

    def preimage(self, seconds: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each label a, whether [a, b] holds for one of the marked b."""
        firsts = np.zeros_like(seconds)
        firsts[self._firsts[seconds.take(self._seconds)]] = True
        return firsts

    def pairs(self) -> Iterator[tuple[int, int]]:
        """All of them, in order."""
        order = np.argsort(self._firsts, kind="stable")
        return zip(self._firsts[order].tolist(), self._seconds[order].tolist(), strict=True)

    @cached_property
    def _seconds(self) -> NDArray[Any]:
        return np.repeat(np.arange(len(self._starts) - 1, dtype=self._firsts.dtype), np.diff(self._starts))


@dataclass(frozen=True)
class Enabling:
    occurs: NDArray[np.bool_]
    self_loop: NDArray[np.bool_]
    implies: LabelPairs
    """[a, b]: a occurs, and b is enabled wherever a is."""
    enables: LabelPairs
    """[a, b]: some edge with label a leads from a state that disables b to one that enables it."""
    disables: LabelPairs
    """[a, b]: some edge with label a leads from a state that enables b to one that disables it."""


def enabling(
    lts: LTS, sources: NDArray[np.int32], targets: NDArray[np.int32], starts: NDArray[np.int64], deadline: Deadline
) -> Enabling:
    """The edges come grouped by label: those of label a are at starts[a] up to starts[a + 1]."""
    labels, lookup_cost = len(lts.labels), deadline.tuned(Passes).lookup_cost
    self_loop = np.zeros(labels, dtype=np.bool_)
    self_loop[lts.label[lts.source == lts.target]] = True
    if labels > _WORD * lookup_cost:
        degree = np.bincount(lts.source, minlength=len(lts.states))
        lookups = int(degree.take(sources).sum() + degree.take(targets).sum())
        purpose = f"the relations between {labels:,} labels"
        if lookups * lookup_cost < len(sources) * (labels // _WORD):
            require_memory(lookups * _LOOKUP_BYTES, purpose)
            return Enabling(starts[1:] > starts[:-1], self_loop, *_by_lookups(lts, degree, np.diff(starts), deadline))
        require_memory(3 * min(lookups, labels**2) * np.min_scalar_type(labels).itemsize, purpose)
    return Enabling(starts[1:] > starts[:-1], self_loop, *_by_words(lts, sources, targets, starts, deadline))


def _by_words(
    lts: LTS, sources: NDArray[np.int32], targets: NDArray[np.int32], starts: NDArray[np.int64], deadline: Deadline
) -> list[LabelPairs]:
    """One pass over all edges for each word of labels."""
    labels = len(lts.labels)
    occurring = np.flatnonzero(starts[1:] > starts[:-1]).astype(np.min_scalar_type(labels))
    groups = starts.take(occurring)
    counts = np.zeros((3, labels), dtype=np.int64)
    firsts = [[occurring[:0]] for _ in counts]
    for first in range(0, labels if len(groups) else 0, _WORD):
        deadline.check()
        last = min(first + _WORD, labels)
        enabled = np.zeros(len(lts.states), dtype=np.uint32)
        for label in range(first, last):
            enabled[sources[starts[label] : starts[label + 1]]] |= np.uint32(1 << (label - first))
        before, after = enabled.take(sources), enabled.take(targets)
        words = (
            np.bitwise_and.reduceat(before, groups),
            np.bitwise_or.reduceat(after & ~before, groups),
            np.bitwise_or.reduceat(before & ~after, groups),
        )
        for relation, word in enumerate(words):
            holds = (word >> np.arange(last - first, dtype=np.uint32)[:, None]) & 1
            counts[relation, first:last] = holds.sum(axis=1)
            firsts[relation].append(occurring.take(holds.nonzero()[1]))
    return [LabelPairs(count, np.concatenate(parts)) for count, parts in zip(counts, firsts, strict=True)]


def _by_lookups(lts: LTS, degree: NDArray[np.int64], edges: NDArray[np.int64], deadline: Deadline) -> list[LabelPairs]:
    """For many labels of which each state enables few: those at one end of an edge are looked up at the other."""
    labels, first_edge = len(lts.labels), degree.cumsum() - degree
    known = lts.source.astype(np.int64) * labels + lts.label

    def beside(here: NDArray[np.int32], there: NDArray[np.int32]) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        """Each edge's label paired with each label enabled at one end, and whether the other end disables that."""
        deadline.check()
        sizes = degree.take(here)
        others = lts.label.take(
            np.repeat(first_edge.take(here) - sizes.cumsum() + sizes, sizes) + np.arange(sizes.sum())
        )
        wanted = np.repeat(there.astype(np.int64) * labels, sizes) + others
        missing = known.take(known.searchsorted(wanted), mode="clip") != wanted
        return others.astype(np.int64) * labels + np.repeat(lts.label, sizes), missing

    (together, lost), (reached, gained) = beside(lts.source, lts.target), beside(lts.target, lts.source)
    pairs, times = np.unique(together, return_counts=True)
    relations = pairs[times == edges.take(pairs % labels)], np.unique(reached[gained]), np.unique(together[lost])
    return [LabelPairs(np.bincount(keys // labels, minlength=labels), keys % labels) for keys in relations]
