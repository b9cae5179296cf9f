"""Whether a net's reachability graph is isomorphic to an LTS.

With one transition a label, only one mapping can be an isomorphism: each state gets the marking that a shortest
path to it leads to. So the reachability graph is never built, and an unbounded net costs no more than another.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

from . import differences
from .differences import Difference, Word
from .markings import Markings
from .state_machines import is_state_machine_of

# States are checked in runs that fit the cache, and shorter ones where a table of states by labels would be large.
_RUN_STATES = 1 << 14
_RUN_CELLS = 1 << 24
# Following one edge in Python takes as long as this many cells of such a table.
_CELLS_AN_EDGE = 5000


def difference(
    net: Net, lts: LTS, bound: int | None = None, limits: Limits = DEFAULT_LIMITS, deadline: Deadline = NEVER
) -> Difference | None:
    """The shortest sequence on which net and LTS part, or that puts more than `bound` tokens on a place."""
    if shares_labels(net) or _is_sparse(net, lts):
        if is_state_machine_of(net, lts):
            return None
        from .shared_labels import shared_label_difference

        return shared_label_difference(net, lts, bound, limits, deadline)
    comparison = _Comparison(net, lts)
    # Of equally long ones the first is taken, so a later kind is reported only on a sequence that both can fire.
    found = [*comparison.enabling(), *comparison.forks(), *comparison.effects(), *comparison.repeats()]
    if bound is not None:
        found += comparison.overflows(bound)
    return min(found, key=lambda candidate: len(candidate.sequence), default=None) or comparison.unreachable()


def shares_labels(net: Net) -> bool:
    return len({net.labels.get(transition, transition) for transition in net.transitions}) < len(net.transitions)


def is_folding(net: Net, lts: LTS, bound: int | None) -> bool:
    """Whether tables show that the reachability graph is the LTS with some states merged, and so bisimilar to it."""
    if shares_labels(net) or _is_sparse(net, lts):
        return False
    comparison = _Comparison(net, lts)
    return not (any(comparison.effects()) or any(comparison.enabling()) or (bound and any(comparison.overflows(bound))))


def _is_sparse(net: Net, lts: LTS) -> bool:
    """Whether the net is so large that tables of all states by all its parts would cost more than playing it."""
    cells = len(lts.states) * (len(net.places) + len(lts.labels))
    return cells > max(_RUN_CELLS, _CELLS_AN_EDGE * len(lts.source))


class _Comparison:
    """Each check yields the difference of its kind that lies nearest to the initial state, if there is one."""

    def __init__(self, net: Net, lts: LTS) -> None:
        labels = {transition: net.labels.get(transition, transition) for transition in net.transitions}
        self.net, self.lts, self.tree = net, lts, breadth_first(lts)
        self.labels = list(dict.fromkeys([*lts.labels, *labels.values()]))
        index = {label: position for position, label in enumerate(self.labels)}
        self.label_of = {transition: index[label] for transition, label in labels.items()}
        shared = {transition: label for transition, label in self.label_of.items() if label < len(lts.labels)}
        self.markings = Markings(net.places, shared, lts, self.tree)

    def enabling(self) -> Iterator[Difference]:
        needs = self._needs()
        first_wrong_label = np.full(len(self.lts.states), -1, dtype=np.int32)
        for states, edges in self._runs():
            wrong = np.zeros((len(self.labels), states.stop - states.start), dtype=np.bool_)
            wrong[list(self.label_of.values())] = True
            for place, by_level in needs.items():
                levels = self.markings.levels(place, states)
                lowest = int(levels.min())
                for level, labels in by_level.items():
                    if level > lowest:
                        wrong[labels] &= levels >= level
            in_lts = np.zeros_like(wrong)
            in_lts[self.lts.label[edges], self.lts.source[edges] - states.start] = True
            wrong ^= in_lts
            if wrong.any():
                first_wrong_label[states] = np.where(wrong.any(axis=0), wrong.argmax(axis=0), -1)
        if (state := self._nearest(first_wrong_label >= 0)) is not None:
            label = int(first_wrong_label[state])
            sequence, where = (*self._path(state), self.labels[label]), [self.lts.states[state]]
            if label in self.lts.label[self._edges(state)]:
                yield differences.lts_only(sequence, where, has_transition=label in self.label_of.values())
            else:
                yield differences.net_only(sequence, where)

    def forks(self) -> Iterator[Difference]:
        source, label = self.lts.source, self.lts.label
        edge = self._nearest_edge(np.flatnonzero((source[1:] == source[:-1]) & (label[1:] == label[:-1])))
        if edge is not None:
            siblings = self._edges(int(source[edge]))
            targets = self.lts.target[siblings][label[siblings] == label[edge]].tolist()
            yield differences.branching(self._path_through(edge), [self.lts.states[state] for state in targets], 1)

    def effects(self) -> Iterator[Difference]:
        broken = np.concatenate([self.markings.broken_edges(edges) for _, edges in self._runs()])
        if (edge := self._nearest_edge(np.flatnonzero(broken))) is not None:
            target = int(self.lts.target[edge])
            yield differences.two_markings(self._path_through(edge), self._path(target), [self.lts.states[target]])

    def repeats(self) -> Iterator[Difference]:
        if pair := self.markings.first_repeat(self.tree.order):
            (later, earlier), names = pair, self.lts.states
            yield differences.two_states(self._path(later), self._path(earlier), [names[later]], [names[earlier]])

    def overflows(self, bound: int) -> Iterator[Difference]:
        markings, places = self.markings, range(len(self.net.places))
        over = np.zeros(len(self.lts.states), dtype=np.bool_)
        for place in places:
            over |= markings.levels(place, slice(None)) >= markings.least_level(place, bound + 1)
        if (state := self._nearest(over)) is not None:
            place = max(places, key=lambda place: markings.tokens(place, state))
            name = self.net.places[place].name
            yield differences.over_bound(self._path(state), name, markings.tokens(place, state), bound)

    def unreachable(self) -> Difference | None:
        if len(self.tree.order) == len(self.lts.states):
            return None
        missed = np.setdiff1d(np.arange(len(self.lts.states)), self.tree.order)
        return differences.unreachable(self.lts.states[int(missed[0])])

    def _needs(self) -> dict[int, dict[int, list[int]]]:
        """By place and level, the labels that need that level."""
        needs: dict[int, dict[int, list[int]]] = {}
        for index, place in enumerate(self.net.places):
            for transition, weight in place.consume.items():
                level = self.markings.least_level(index, weight)
                needs.setdefault(index, {}).setdefault(level, []).append(self.label_of[transition])
        return needs

    def _runs(self) -> Iterator[tuple[slice, slice]]:
        count, first_edge = len(self.lts.states), self.tree.first_edge
        size = max(1, min(_RUN_STATES, _RUN_CELLS // max(1, len(self.labels))))
        for start in range(0, count, size):
            stop = min(count, start + size)
            yield slice(start, stop), slice(first_edge[start], first_edge[stop])

    def _edges(self, state: int) -> slice:
        return slice(self.tree.first_edge[state], self.tree.first_edge[state + 1])

    def _nearest(self, marked: NDArray[np.bool_]) -> int | None:
        states = self.tree.order[marked[self.tree.order]]
        return int(states[0]) if len(states) else None

    def _nearest_edge(self, edges: NDArray[np.intp]) -> int | None:
        sources = self.lts.source[edges]
        marked = np.zeros(len(self.lts.states), dtype=np.bool_)
        marked[sources] = True
        state = self._nearest(marked)
        return None if state is None else int(edges[np.argmax(sources == state)])

    def _path(self, state: int) -> Word:
        entry, source, label = self.tree.entry.data, self.lts.source.data, self.lts.label.data
        backwards = []
        while (edge := entry[state]) >= 0:
            backwards.append(self.labels[label[edge]])
            state = source[edge]
        return tuple(reversed(backwards))

    def _path_through(self, edge: int) -> Word:
        return (*self._path(int(self.lts.source[edge])), self.labels[self.lts.label[edge]])
