"""Find one region. Rows are added lazily: a candidate is tested on all states, and its worst faults become rows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.state_sets import StateSet, first_member, members
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.search import Regions
from pyasp_bridge.solvers.rows import Row

from .conditions import (
    AllDisabledBeside,
    Bounded,
    Closing,
    Condition,
    Consumes,
    Cycle,
    Disabled,
    DisabledInBulk,
    Distinct,
    Fires,
    More,
    NotConsumes,
    NotProduces,
    Overlap,
    Pure,
    SomeDisabled,
)
from .region import Region
from .systems import Infeasible, SystemSolver, Weights


@dataclass(frozen=True)
class Request:
    """Conditions, and the only labels that may consume: short for not_consumes of all others."""

    conditions: tuple[Condition, ...]
    consumers: frozenset[int] | None = None


@dataclass(frozen=True)
class Refutation:
    """An exact proof that no region meets a request."""

    blamed: frozenset[Condition]
    """The conditions of the request that the proof needs."""
    evidence: frozenset[Condition]
    """All that it uses: edges, cycles, and each single problem behind one like all_disabled."""
    multipliers: Mapping[Condition, int] | None = None
    """Where the proof is one sum of rows: the factor of each."""


# What a search for a light region returns when it gives up. It never leaves this module.
_GIVEN_UP = Refutation(frozenset(), frozenset())


@dataclass
class _Goal:
    """A request, unfolded. Each row and each closed column is mapped to the requested condition behind it."""

    origin: dict[Condition, Condition]
    consumers: frozenset[int] | None
    distinct: list[Distinct] = field(default_factory=list)
    bulk: dict[DisabledInBulk | Disabled, NDArray[np.int64]] = field(default_factory=dict)
    weights: Weights | None = None


class RegionFinder:
    """Regions of one specification that obey the target's side conditions. The rows that it learns are kept."""

    def __init__(self, spec: Specification, target: Target, run: Run) -> None:
        self.spec, self.target, self.run = spec, target, run
        self._tuning = self.run.tuned(Regions)
        self._systems = SystemSolver(spec, target, self.run)
        self.unknowns = self._systems.unknowns
        self._answers: dict[Request, Region | Refutation] = {}
        self.bundles: dict[Disabled, StateSet] = {}
        self._rows: dict[Condition, Row] = {}

    @cached_property
    def _learned(self) -> dict[Condition, Row]:
        edges = len(self.spec.lts.source)
        first = [*map(Cycle, self.spec.cycles), *map(Fires, range(edges if edges <= self._tuning.few_edges else 0))]
        return {condition: self._row(condition) for condition in first}

    def find(self, request: Request) -> Region | Refutation:
        if request not in self._answers:
            self._forget_old_rows()
            self._answers[request] = self._branch(self._unfold(request, {}))
        return self._answers[request]

    def bundle(self, label: int, states: StateSet) -> Disabled:
        """One problem that asks `find` to disable the label in all these states. It lies in a state that is made up."""
        if states.bit_count() == 1:
            return Disabled(first_member(states), label)
        known = (problem for problem, at in self.bundles.items() if problem.label == label and at == states)
        problem = next(known, Disabled(self.spec.state_count + len(self.bundles), label))
        self.bundles[problem] = states
        return problem

    def find_light(self, request: Request, disabled: Mapping[int, StateSet], weights: Weights) -> Region | None:
        """A region within these weights that also disables each label in the given states. None proves nothing."""
        goal = self._unfold(request, disabled)
        goal.weights = weights
        self._forget_old_rows()
        outcome = self._branch(goal)
        return outcome if isinstance(outcome, Region) else None

    def shrink(self, refutation: Refutation) -> Refutation:
        """The same, with no blamed condition to spare."""
        for condition in sorted(refutation.blamed, reverse=True):
            if condition in refutation.blamed:
                outcome = self.find(Request(tuple(sorted(refutation.blamed - {condition}))))
                refutation = outcome if isinstance(outcome, Refutation) else refutation
        return refutation

    def accepts(self, region: Region, request: Request) -> bool:
        """Whether a candidate from elsewhere is a region, obeys the side conditions and meets the request."""
        is_region = self.spec.keeps_cycles(region.filling.effect) and not any(self._faults(region))
        return is_region and self.meets(region, request)

    def meets(self, region: Region, request: Request) -> bool:
        """The same for a candidate that is known to be a region."""
        return (
            (request.consumers is None or request.consumers >= region.consume.keys())
            and all(self._holds(region, condition) for condition in request.conditions)
            and self.keeps_side_conditions(region)
        )

    def keeps_side_conditions(self, region: Region) -> bool:
        target = self.target
        return not (
            (target.is_plain and region.heaviest > 1)
            or (target.pure and region.loops)
            or (target.marking_multiple > 1 and region.initial[0] % target.marking_multiple)
            or (target.bound is not None and region.filling.holding(target.bound + 1))
        )

    def _holds(self, region: Region, condition: Condition) -> bool:
        match condition:
            case Disabled(state, label):
                return label in region.consume and not region.allows(label) >> state & 1
            case DisabledInBulk(label):
                states = self._states_of(condition)
                return not states or (label in region.consume and not states & region.allows(label))
            case Distinct(state, other):
                return bool(region.tokens[state] != region.tokens[other])
            case Overlap(label, other):
                return label in region.consume and other in region.consume
            case NotConsumes(label):
                return label not in region.consume
            case NotProduces(label):
                return label not in region.produce
        return self._row(condition).holds(self.unknowns.values(region))

    def _states_of(self, condition: DisabledInBulk) -> StateSet:
        states = self.spec.must_disable(condition.label)
        return (
            states & ~self.spec.must_disable(condition.enabled) if isinstance(condition, AllDisabledBeside) else states
        )

    def _unfold(self, request: Request, disabled: Mapping[int, StateSet]) -> _Goal:
        goal = _Goal({}, request.consumers, bulk={SomeDisabled(label): members(at) for label, at in disabled.items()})
        for condition in request.conditions:
            if isinstance(condition, Distinct):
                goal.distinct.append(condition)
            elif isinstance(condition, Overlap):
                goal.origin |= {Consumes(label): condition for label in condition.arguments}
            elif isinstance(condition, DisabledInBulk):
                goal.bulk[condition] = members(self._states_of(condition))
            elif isinstance(condition, Disabled) and condition in self.bundles:
                goal.bulk[condition] = members(self.bundles[condition])
            else:
                goal.origin[condition] = condition
        goal.bulk = {condition: states for condition, states in goal.bulk.items() if len(states)}
        for condition, states in goal.bulk.items():
            goal.origin.setdefault(Disabled(int(states[0]), condition.label), condition)
        return goal

    def _branch(self, goal: _Goal) -> Region | Refutation:
        """Purity and distinct states are disjunctions. One is split only when a candidate breaks it."""
        while True:
            region = self._candidate(goal)
            if isinstance(region, Refutation):
                return region
            faults, unsolved = list(self._faults(region)), dict(self._unsolved(region, goal))
            if not faults and not unsolved:
                break
            goal.origin |= unsolved
            for fault in faults:
                self._learn(fault)
        choice = self._choice(region, goal)
        if not choice:
            return region
        cause, options = choice
        failures = []
        for option in options:
            outcome = self._branch(replace(goal, origin=goal.origin | {option: cause}))
            if isinstance(outcome, Region) or option not in outcome.evidence:
                return outcome
            failures.append(outcome)
        purity = {cause} if isinstance(cause, Pure) else set()
        return Refutation(
            frozenset().union(*(failure.blamed for failure in failures)) - purity,
            (frozenset({cause}).union(*(failure.evidence for failure in failures)) - purity).difference(options),
        )

    def _choice(self, region: Region, goal: _Goal) -> tuple[Condition, tuple[Condition, Condition]] | None:
        for condition in goal.distinct:
            state, other = condition.state, condition.other
            if region.tokens[state] == region.tokens[other]:
                return condition, (More(other, state), More(state, other))
        if self.target.pure and (loops := region.loops):
            return Pure(loops[0]), (NotProduces(loops[0]), NotConsumes(loops[0]))
        return None

    def _faults(self, region: Region) -> Iterator[Condition]:
        spec, tokens = self.spec, region.tokens
        # In a whole LTS tokens cannot turn negative before some consumer is short of them.
        for label in region.consume if spec.is_rooted else range(spec.label_count):
            available = tokens.take(spec.sources_of(label))
            if len(available) and int(available[worst := available.argmin()]) < region.consume.get(label, 0):
                yield Fires(int(spec.edges_of(label)[worst]))
        if self.target.bound is not None and int(tokens[fullest := tokens.argmax()]) > self.target.bound:
            yield Bounded(int(fullest))

    def _unsolved(self, region: Region, goal: _Goal) -> Iterator[tuple[Condition, Condition]]:
        for condition, states in goal.bulk.items():
            state, label = int(states[region.tokens.take(states).argmax()]), condition.label
            if int(region.tokens[state]) >= region.consume.get(label, 0):
                yield Disabled(state, label), condition

    def _candidate(self, goal: _Goal) -> Region | Refutation:
        """A solution of the rows known so far."""
        rows = self._learned | {c: self._row(c) for c in goal.origin if not isinstance(c, Closing)}
        closed = {self.unknowns.column_closed_by(c) for c in goal.origin if isinstance(c, Closing)}
        if goal.consumers is not None:
            closed.update(label for label in range(self.spec.label_count) if label not in goal.consumers)
        if goal.weights:
            return self._systems.propose(rows, closed, goal.weights) or _GIVEN_UP
        outcome = self._systems.solve(rows, closed, self._cuts)
        if not isinstance(outcome, Infeasible):
            return outcome
        blamed = frozenset(goal.origin.get(c, c) for c in outcome.used if c not in self._learned)
        return Refutation(blamed, frozenset(outcome.used), outcome.multipliers)

    def _cuts(self, multiple: Region) -> dict[Condition, Row]:
        # A multiple breaks a bound that the candidate may well keep.
        broken = [fault for fault in self._faults(multiple) if isinstance(fault, Fires)]
        for fault in broken:
            self._learn(fault)
        return {fault: self._learned[fault] for fault in broken}

    def _row(self, condition: Condition) -> Row:
        if condition not in self._rows:
            self._rows[condition] = self.unknowns.row(condition)
        return self._rows[condition]

    def _forget_old_rows(self) -> None:
        """Each row slows every system down, and one that still matters is soon learned again."""
        cycles, most = len(self.spec.cycles), self._tuning.kept_rows
        if len(self._learned) - cycles > most:
            for condition in list(self._learned)[cycles : -most // 2]:
                del self._learned[condition]

    def _learn(self, condition: Condition) -> None:
        self._learned[condition] = self._row(condition)
