"""Safe places, found by growing the set of states in which they are marked. It takes no linear program.

A set of states is a safe region if each label *crosses* it evenly: all its edges enter, or all leave, or none does.
Take 0 -a-> 1 -b-> 2 -c-> 3 and 0 -b-> 4 -a-> 2, where c is to be disabled in state 4. The set starts as {2}, which
enables c. One edge of a enters it, from 4. That state must stay outside, so all edges of a enter, and 1 joins. Now the
edge 1 -b-> 2 lies inside, so no edge of b may cross. That holds, and {1, 2} is the place from a to c.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.search import Growing
from pyasp_bridge.regions.conditions import Disabled, Problem
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.synthesis.search import Proposer, Search

from .needs import any_number_of_places, many_labels

# The *way* of a label is what it does to the tokens.
_LEAVES, _STAYS, _ENTERS = -1, 0, 1
_WORK_A_STATE, _WORK_AN_EDGE, _WORK_A_LABEL = 0.5, 0.4, 1


class GrownPlaces(Proposer):
    name = "grown places"
    needs = (many_labels, any_number_of_places)

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._growth = _Growth(search.question.spec, search.question.run)
        self._last: tuple[Problem | None, Region | None] = (None, None)
        self._failures = self._pause = 0

    def place(self, problem: Problem, request: Request) -> Region | None:
        if self._last[0] != problem:
            self._last = problem, self._attempt(problem) if isinstance(problem, Disabled) else None
        return self._last[1]

    def _attempt(self, problem: Disabled) -> Region | None:
        """Failures come in runs, so each further one in a row lets more problems pass."""
        if self._pause:
            self._pause -= 1
            return None
        region = self._growth.region(problem)
        self._pause, self._failures = (0, 0) if region else (self._failures, self._failures + 1)
        return region


@dataclass
class _Draft:
    inside: bytearray
    waiting: list[int]
    """The states inside whose edges have not been looked at."""
    ways: dict[int, int]
    border: dict[int, tuple[int, list[int]]]
    """For each undecided label that crosses: the way, and the outer ends of the edges that do."""

    def add(self, states: list[int]) -> None:
        for state in states:
            if not self.inside[state]:
                self.inside[state] = True
                self.waiting.append(state)

    def decide(self, label: int, way: int, states: list[int]) -> None:
        del self.border[label]
        self.ways[label] = way
        self.add(states)

    def copy(self) -> "_Draft":
        border = {label: (way, outside.copy()) for label, (way, outside) in self.border.items()}
        return _Draft(self.inside.copy(), self.waiting.copy(), self.ways.copy(), border)


class _Growth:
    """A depth-first search over the ways of the labels. The state of the problem is *barred* from the set."""

    def __init__(self, spec: Specification, run: Run) -> None:
        self._spec, self._run, self._tuning = spec, run, run.tuned(Growing)
        self._state_work = _WORK_A_STATE + _WORK_AN_EDGE * len(spec.lts.source) / spec.state_count

    def region(self, problem: Disabled) -> Region | None:
        spec, barred, enabled = self._spec, problem.state, self._spec.sources_of(problem.label)
        if not 0 < len(enabled) * self._state_work < self._tuning.first_share * self._tuning.work:
            return None
        draft, untried = _Draft(bytearray(spec.state_count), [], {}, {}), []
        draft.add(enabled.tolist())
        with self._run.budget(self._tuning.work):
            while True:
                if self._close(draft, barred):
                    if (label := self._most_urgent(draft, barred)) is None:
                        return self._place(draft).taking({problem.label: 1})
                    crosses = len(draft.border[label][1]) >= self._tuning.crossing_share * self._sizes[label]
                    untried.append((draft.copy(), label, not crosses))
                elif untried:
                    draft, label, crosses = untried.pop()
                else:
                    break
                self._choose(draft, label, crosses)
        return None

    def _close(self, draft: _Draft, barred: int) -> bool:
        """Add the states that the labels which stay call for. False at a contradiction."""
        is_sound, steps, most = True, 0, self._run.work_left / self._state_work
        while draft.waiting and is_sound:
            steps += 1
            is_sound = steps <= most and self._look_around(draft, draft.waiting.pop()) and not draft.inside[barred]
        self._run.spend(steps * self._state_work + _WORK_A_LABEL * (1 + len(draft.border)))
        return is_sound

    def _look_around(self, draft: _Draft, state: int) -> bool:
        inside, ways = draft.inside, draft.ways
        for way, starts, labels, others in self._edges:
            for edge in range(starts[state], starts[state + 1]):
                label, other = labels[edge], others[edge]
                if (decided := ways.get(label)) is None:
                    first_way, outside = draft.border.setdefault(label, (way, []))
                    outside.append(other)
                    if first_way != way or inside[other]:
                        draft.decide(label, _STAYS, outside)
                elif decided != _STAYS:
                    if decided != way or inside[other]:
                        return False
                elif not inside[other]:
                    inside[other] = True
                    draft.waiting.append(other)
        return True

    def _most_urgent(self, draft: _Draft, barred: int) -> int | None:
        """Of the labels that cross unevenly: one at the barred state, which has little choice, or the most even."""
        at_barred = {label for _, at, labels, _ in self._edges for label in labels[at[barred] : at[barred + 1]]}
        shares = {label: len(outside) / self._sizes[label] for label, (_, outside) in draft.border.items()}
        uneven = (label for label, share in shares.items() if share < 1)
        return max(uneven, key=lambda label: (label in at_barred, shares[label], -label), default=None)

    def _choose(self, draft: _Draft, label: int, crosses: bool) -> None:
        """With all its edges, or else with none."""
        way, outside = draft.border[label]
        if crosses:
            inner_ends = self._spec.targets_of(label) if way == _ENTERS else self._spec.sources_of(label)
            self._run.spend(_WORK_AN_EDGE * len(inner_ends))
            draft.decide(label, way, inner_ends.tolist())
        else:
            draft.decide(label, _STAYS, outside)

    def _place(self, draft: _Draft) -> Region:
        ways = draft.ways | {label: way for label, (way, _) in draft.border.items()}
        consume, produce = ({label: 1 for label in ways if ways[label] == way} for way in (_LEAVES, _ENTERS))
        return region_of(self._spec, (draft.inside[self._spec.lts.initial],), consume, produce)

    @cached_property
    def _sizes(self) -> list[int]:
        return [len(self._spec.edges_of(label)) for label in range(self._spec.label_count)]

    @cached_property
    def _edges(self) -> list[tuple[int, memoryview, memoryview, memoryview]]:
        """Those from each state, then those to it: where they start, their labels and their other ends."""
        lts, tables = self._spec.lts, []
        for way, here, there in ((_LEAVES, lts.source, lts.target), (_ENTERS, lts.target, lts.source)):
            order = np.argsort(here, kind="stable")
            starts = np.append(0, np.bincount(here, minlength=self._spec.state_count).cumsum())
            # Python reads a view much faster than an array.
            tables.append((way, starts.data, lts.label[order].data, there[order].data))
        return tables
