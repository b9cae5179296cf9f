"""Pick a few problems whose places are unlikely to have nested postsets. The planner and the class file decide.

A *tie* is a pair of labels that every place for some problem must feed. Places whose ties are connected have one
among them that feeds all their labels, if postsets nest. A *knot* is a connected set of ties in which none can: the
problem of each lies in a state that enables one of the labels, and a plain place is empty in the state of its problem.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pyasp_bridge.graphs.state_sets import StateSet, first_member, set_of
from pyasp_bridge.regions.conditions import Condition, Consumes, Disabled, NotConsumes
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region

Tie = tuple[int, int]
"""The label of the problem, and the other one."""

# Limits on the conflicts that are looked at, and on the searches for a place that escapes a tie.
_MOST_CONFLICTS = 20_000
_MOST_SEARCHES = 150


@dataclass(frozen=True)
class Knot:
    problems: list[Condition]
    cuts: list[Refutation]


class Knots:
    def __init__(self, finder: RegionFinder) -> None:
        self._finder, self._spec, self._searches = finder, finder.spec, 0
        self._sure: dict[Tie, StateSet] = {}
        """The states whose problems are known to make the tie."""
        self._suspect: dict[Tie, StateSet] = {}
        self._escapes: dict[int, list[Region]] = defaultdict(list)
        disables = self._spec.enabling.disables
        self._conflicts = {(b, a) for a, b in disables.pairs() if a != b} if len(disables) <= _MOST_CONFLICTS else set()

    def suspect(self, tie: Tie, states: StateSet) -> None:
        """The problems in these states may make the tie."""
        self._suspect[tie] = self._suspect.get(tie, 0) | states

    def choices(self) -> set[frozenset[int]]:
        """The labels that conflicts connect. Some place feeds all of each such set, if postsets nest."""
        return {frozenset(_labels_of(group)) for group in _connected(sorted(self._conflicts))}

    def find(self) -> Knot | None:
        ties = self._knot(sorted(self._conflicts | self._suspect.keys()))
        if not ties:
            return None
        # Without each label in turn, or at first without many, there may be a smaller knot.
        known = [tie for tie in sorted(self._sure) if self._sure[tie]]
        self._suspect, size = {}, len(ties)
        while size := size // 2:
            for start in range(0, len(labels := sorted(_labels_of(ties))), size):
                kept = _labels_of(ties).difference(labels[start : start + size])
                ties = self._knot([tie for tie in known if kept.issuperset(tie)]) or ties
        return self._proved(ties)

    def _knot(self, ties: Sequence[Tie]) -> list[Tie] | None:
        """Ties that span a knot."""
        groups = _connected(ties)
        while groups:
            self._finder.run.check()
            group = groups.pop()
            enabling, leader, spanning, loose = self._enabling(group), dict[int, int](), [], set()
            for tie in group:
                first, second = (_leader(leader, label) for label in tie)
                if first == second:
                    continue
                if self._holds(tie, enabling):
                    leader[first] = second
                    spanning.append(tie)
                else:
                    loose.add(tie)
            if len(spanning) == len(_labels_of(group)) - 1:
                return spanning
            groups += _connected([tie for tie in group if tie not in loose])
        return None

    def _enabling(self, ties: Iterable[Tie]) -> StateSet:
        states = 0
        for label in _labels_of(ties):
            states |= self._spec.enabled(label)
        return states

    def _holds(self, tie: Tie, among: StateSet) -> bool:
        """Whether the problem in one of these states makes the tie."""
        label, other = tie
        if tie not in self._sure:
            self._sure[tie] = self._after(other, label) if tie in self._conflicts else 0
        if self._sure[tie] & among:
            return True
        states, struck = self._suspect.get(tie, 0) & among, 0
        while states:
            for region in self._escapes[label][struck:]:
                if region.filling.effect.get(other, 0) >= 0:
                    states &= region.allows(label)
            struck = len(self._escapes[label])
            if not states or self._searches >= _MOST_SEARCHES:
                break
            self._searches += 1
            outcome = self._finder.find(Request((Disabled(state := first_member(states), label), NotConsumes(other))))
            if isinstance(outcome, Refutation):
                self._sure[tie] |= 1 << state
                return True
            self._escapes[label].append(outcome)
        return False

    def _after(self, fired: int, label: int) -> StateSet:
        """The states in which an edge has just disabled the label."""
        spec = self._spec
        disabled, targets = spec.where_disabled(label), spec.targets_of(fired)
        lost = np.greater(disabled.take(targets), disabled.take(spec.sources_of(fired)))
        return set_of(targets[lost], spec.state_count)

    def _proved(self, ties: list[Tie]) -> Knot:
        labels, enabling = sorted(_labels_of(ties)), self._enabling(ties)
        problems: list[Condition] = []
        requests = []
        for label, other in ties:
            state = first_member(self._sure[label, other] & enabling)
            problems.append(problem := Disabled(state, label))
            spared = [Consumes(enabled) for enabled in labels if self._spec.enabled(enabled) >> state & 1]
            requests += [Request((problem, opposite)) for opposite in (NotConsumes(other), *spared)]
        outcomes = map(self._finder.find, requests)
        return Knot(list(dict.fromkeys(problems)), [cut for cut in outcomes if isinstance(cut, Refutation)])


def _labels_of(ties: Iterable[Tie]) -> set[int]:
    return {label for tie in ties for label in tie}


def _leader(leader: dict[int, int], label: int) -> int:
    while label in leader:
        # Skipping a step keeps the paths short.
        leader[label] = leader.get(leader[label], leader[label])
        label = leader[label]
    return label


def _connected(ties: Sequence[Tie]) -> list[list[Tie]]:
    """networkx would take longer to import than most questions take."""
    leader: dict[int, int] = {}
    for tie in ties:
        first, second = (_leader(leader, label) for label in tie)
        if first != second:
            leader[first] = second
    groups = defaultdict(list)
    for tie in ties:
        groups[_leader(leader, tie[0])].append(tie)
    return list(groups.values())
