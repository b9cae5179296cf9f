"""Pick a few problems whose places are unlikely to have nested postsets. The planner and the class file decide.

A *tie* is a pair of labels that every place for some problem must feed. Places whose ties are connected have one
among them that feeds all their labels, if postsets nest. A *knot* is a connected set of ties in which none can: the
problem of each lies in a state that enables one of the labels, and a plain place is empty in the state of its problem.

If a and b disable each other, and so do b and c, there are two ties, and one place must feed all three labels. But if
c is still enabled after a has disabled b, and a after c has, then the place of neither problem can be that one.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from pyasp_bridge.graphs.partition import Partition
from pyasp_bridge.graphs.state_sets import StateSet, first_member, set_of
from pyasp_bridge.models.tuning.search import Proposing
from pyasp_bridge.regions.conditions import Condition, Consumes, Disabled, NotConsumes
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.question import Failure, Misfit, Question
from pyasp_bridge.synthesis.search import Proposer, Search

from .lean import LeanPlaces
from .needs import many_labels, only_nested_postsets, shipped_theory
from .obvious import ObviousPlaces
from .offers import Offers
from .solution import Saturation, Solution

if TYPE_CHECKING:
    from pyasp_bridge.synthesis.planner import Planner

Tie = tuple[int, int]
"""The label of the problem, and the other one."""


class Knots(Proposer):
    """Looks among the conflicts, and then among the places of a plain net whose postsets cross."""

    name = "knots"
    needs = (many_labels, only_nested_postsets, shipped_theory)

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._spec, self._searches_left = search.question.spec, search.question.run.tuned(Proposing).knot_searches
        self._sure: dict[Tie, StateSet] = {}
        """The states whose problems are known to make the tie."""
        self._suspect: dict[Tie, StateSet] = {}
        """The states whose problems may make it."""
        self._escapes: dict[int, list[Region]] = defaultdict(list)
        self._conflicts = _conflicts(search.question)

    def answer(self) -> Failure | None:
        if misfit := self._refuted():
            return misfit
        if not isinstance(plain := self.search.once(plain_net), Solution):
            return plain
        for region in plain.crossing():
            for label, states in plain.duty([region]).disabled.items():
                for other in region.consume.keys() - region.loops - {label}:
                    self._suspect[label, other] = self._suspect.get((label, other), 0) | states
        return self._refuted() if self._suspect else None

    def _refuted(self) -> Misfit | None:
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
        return self._put_to_planner(ties)

    def _knot(self, ties: Sequence[Tie]) -> list[Tie] | None:
        """Ties that span a knot."""
        groups = _connected(ties)
        while groups:
            self.finder.run.check()
            group = groups.pop()
            enabling, joined, spanning, loose = self._enabling(group), Partition(), [], set()
            for tie in group:
                if joined.leader(tie[0]) == joined.leader(tie[1]):
                    continue
                if self._holds(tie, enabling):
                    joined.join(*tie)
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
            if not states or not self._searches_left:
                break
            self._searches_left -= 1
            outcome = self.finder.find(Request((Disabled(state := first_member(states), label), NotConsumes(other))))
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

    def _put_to_planner(self, ties: list[Tie]) -> Misfit | None:
        labels, enabling = sorted(_labels_of(ties)), self._enabling(ties)
        problems: list[Condition] = []
        requests = []
        for label, other in ties:
            state = first_member(self._sure[label, other] & enabling)
            problems.append(problem := Disabled(state, label))
            spared = [Consumes(enabled) for enabled in labels if self._spec.enabled(enabled) >> state & 1]
            requests += [Request((problem, opposite)) for opposite in (NotConsumes(other), *spared)]
        planner = steady_planner(self.question, self.finder)
        planner.learn(cut for cut in map(self.finder.find, requests) if isinstance(cut, Refutation))
        return outcome if isinstance(outcome := planned(planner, list(dict.fromkeys(problems))), Misfit) else None


def plain_net(search: Search) -> Solution | Failure:
    """With no regard to the postsets, and no place to spare. Grown places would leave nesting more to do."""
    question = search.without_class.question
    outcome = Search(question, (Saturation, Offers, ObviousPlaces, LeanPlaces), search.finder).outcome()
    if not isinstance(outcome, list):
        return outcome
    solution = Solution(question, outcome)
    solution.prune(search.question.run)
    return solution


def steady_planner(question: Question, finder: RegionFinder) -> "Planner":
    """The rules conclude nothing about nested postsets alone, so they are spared the relations between labels."""
    from pyasp_bridge.synthesis.planner import Planner

    return Planner(replace(question, spec=question.spec.without_problems()), finder, steady=True)


def planned(planner: "Planner", hard: list[Condition]) -> list[Region] | Misfit:
    from pyasp_bridge.theory.derivation import NO_DERIVATION

    plan = planner.plan(hard)
    return replace(plan, derivation=NO_DERIVATION) if isinstance(plan, Misfit) else plan.regions


def choices(question: Question) -> set[frozenset[int]]:
    """The labels that conflicts connect. Some place feeds all of each such set, if postsets nest."""
    return {frozenset(_labels_of(group)) for group in _connected(sorted(_conflicts(question)))}


def _conflicts(question: Question) -> set[Tie]:
    disables = question.spec.enabling.disables
    if len(disables) > question.run.tuned(Proposing).knot_conflicts:
        return set()
    return {(b, a) for a, b in disables.pairs() if a != b}


def _labels_of(ties: Iterable[Tie]) -> set[int]:
    return {label for tie in ties for label in tie}


def _connected(ties: Sequence[Tie]) -> list[list[Tie]]:
    joined, groups = Partition(), defaultdict(list)
    for tie in ties:
        joined.join(*tie)
    for tie in ties:
        groups[joined.leader(tie[0])].append(tie)
    return list(groups.values())
