"""Every separation problem of an LTS that no single place of the class solves."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.vectors import difference
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.explanation import UnsolvableProblems
from pyasp_bridge.regions.conditions import Disabled, Distinct, Problem
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.problems import strike_out
from pyasp_bridge.synthesis.question import Misfit, Question

from .cores import plainly_fit

if TYPE_CHECKING:
    from pyasp_bridge.synthesis.planner import Planner


def unsolvable_problems(question: Question) -> UnsolvableProblems:
    survey, complete = _Survey(replace(question, theory=question.theory.without_rules)), True
    try:
        with question.run.stage("every unsolvable problem"):
            survey.separate_states()
            survey.disable_labels()
    except UndecidedError:
        complete = False
    lts = question.spec.lts
    groups = defaultdict(list)
    for state, leader in enumerate(survey.leader.tolist()):
        if state != leader:
            groups[leader].append(state)
    return UnsolvableProblems(
        {
            lts.labels[label]: tuple(lts.states[state] for state in sorted(states))
            for label, states in survey.stuck.items()
        },
        tuple(tuple(lts.states[state] for state in (leader, *groups[leader])) for leader in sorted(groups)),
        complete,
    )


class _Survey:
    def __init__(self, question: Question) -> None:
        self._question, self._spec = question, question.spec
        self._finder = question.new_finder()
        self._regions: list[Region] = []
        self.leader = np.arange(question.spec.state_count)
        """For each state, the first one that cannot be told from it."""
        self.stuck: dict[int, list[int]] = defaultdict(list)

    def separate_states(self) -> None:
        """Not to be told apart is an equivalence, so neighbours in a block of like markings are enough to compare."""
        forest, inseparable = self._spec.forest, set()
        blocks = [np.arange(self._spec.state_count)]
        while blocks:
            block = blocks.pop()
            if split := next((region for region in self._regions if np.ptp(region.tokens[block])), None):
                blocks += _split(block, split)
                continue
            for state, other in zip(block[:-1].tolist(), block[1:].tolist(), strict=True):
                self._question.run.check()
                # Only the labels between two states decide whether a place can tell them apart.
                between = frozenset(difference(forest.parikh(other), forest.parikh(state)).items())
                if between not in inseparable and (region := self._place_for(Distinct(state, other))):
                    blocks += _split(block, region)
                    break
                inseparable.add(between)
                self.leader[other] = self.leader[state]

    def disable_labels(self) -> None:
        for label in range(self._spec.label_count):
            states = self._spec.where_disabled(label)
            strike_out(states, label, self._regions)
            for state in np.flatnonzero(states).tolist():
                if not states[state]:
                    continue
                if region := self._place_for(Disabled(state, label)):
                    strike_out(states, label, [region])
                else:
                    alike = states & (self.leader == self.leader[state])
                    self.stuck[label] += np.flatnonzero(alike).tolist()
                    states &= ~alike

    def _place_for(self, problem: Problem) -> Region | None:
        target, region = self._question.target, self._finder.find(Request((problem,)))
        if not isinstance(region, Region):
            return None
        if not plainly_fit(self._spec.lts, [region], target):
            plan = self._planner.plan([problem])
            if isinstance(plan, Misfit):
                return None
            region = plan.regions[0]
        self._regions.append(region)
        return region

    @cached_property
    def _planner(self) -> "Planner":
        from pyasp_bridge.synthesis.planner import Planner

        return Planner(self._question, self._finder)


def _split(block: NDArray[np.int64], region: Region) -> list[NDArray[np.int64]]:
    """The states of the block with equal tokens, where there are two or more."""
    block = block[np.argsort(region.tokens[block], kind="stable")]
    tokens = region.tokens[block]
    return [piece for piece in np.split(block, np.flatnonzero(tokens[1:] != tokens[:-1]) + 1) if len(piece) > 1]
