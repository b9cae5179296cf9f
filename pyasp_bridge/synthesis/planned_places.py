"""Look for the regions with the arcs that the planner chose."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import permutations
from typing import TypeVar

from pyasp_bridge.regions.conditions import (
    Ample,
    AtMost,
    Condition,
    Consumes,
    Light,
    NotProduces,
    OnArcs,
    Produces,
    condition_of,
)
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.regions.rivals import Pair, shortages
from pyasp_bridge.solvers.asp import Answer
from pyasp_bridge.solvers.terms import Term

from .question import Question

_Item = TypeVar("_Item", int, Condition)


class PlannedPlaces:
    def __init__(self, question: Question, finder: RegionFinder, *, shrinks: bool) -> None:
        self._shrinks = shrinks
        self._question, self._finder, self._target = question, finder, question.target

    def regions_for(self, answer: Answer) -> Iterator[Region | Refutation]:
        """For each place a region, or a refutation. A shrunk one has no condition to spare."""
        target = self._target
        problems = _by_place(answer, "solves", condition_of)
        problems |= {condition_of(place): [] for (place,) in answer.arguments("spare_in_use")}
        consumers, producers = (_by_place(answer, name, _label) for name in ("consumes", "produces"))
        outweighs, heavy, short = (set(answer.arguments(name)) for name in ("outweighs", "heavy", "too_few_for_both"))
        seen: set[Request] = set()
        for place in sorted(problems):
            conditions = list(problems[place])
            if not self._question.arcs_matter:
                yield self._find(self._finder, Request(tuple(conditions)), ())
                continue
            conditions += map(Consumes, consumers[place])
            if target.reads("produces"):
                conditions += [
                    Produces(label) if label in producers[place] else NotProduces(label)
                    for label in range(self._question.spec.label_count)
                ]
            pairs = list(permutations(consumers[place], 2))
            if not target.is_plain:
                conditions += [AtMost(a, b) for a, b in pairs if (place, a, b) not in outweighs]
            is_light = not target.is_plain and target.reads("heavy") and (place,) not in heavy
            served = {pair for pair in pairs if (place, *pair) not in short} if target.reads("too_few_for_both") else ()
            request = Request(tuple(conditions), frozenset(consumers[place]))
            outcome = self._find(self._plain_finder if is_light else self._finder, request, served)
            if isinstance(outcome, Region):
                # Spare places may be alike, and regions are told apart by identity.
                arcs = outcome.consume, outcome.produce
                yield outcome if problems[place] else region_of(self._question.spec, outcome.initial, *arcs)
            elif request not in seen:
                seen.add(request)
                yield replace(outcome, blamed=outcome.blamed | {Light()}) if is_light else outcome

    def term_in_cut(self, condition: Condition) -> Term:
        """How search/places.lp and search/extras.lp know a condition."""
        if isinstance(condition, Ample):
            return ("enough_for_both", *self._question.spec.lts.label[list(condition.arguments)].tolist())
        return condition if isinstance(condition, OnArcs | Light) else ("problem", condition)

    def _find(self, finder: RegionFinder, request: Request, served: Collection[Pair]) -> Region | Refutation:
        """The region has enough for each `served` pair at once. Rows for that are added as they are broken."""
        while isinstance(outcome := finder.find(request), Region):
            lacking = [row for pair, row in shortages(finder.spec, outcome) if pair in served] if served else []
            if not lacking:
                return outcome
            request = replace(request, conditions=(*request.conditions, *lacking))
        return finder.shrink(outcome) if self._shrinks else outcome

    @cached_property
    def _plain_finder(self) -> RegionFinder:
        question = self._question
        return RegionFinder(question.spec, replace(self._target, plain=True), question.run)


def _by_place(answer: Answer, name: str, read: Callable[[Term], _Item]) -> dict[Condition, list[_Item]]:
    """A place is named after its own problem."""
    grouped = defaultdict(list)
    for place, item in sorted((condition_of(place), read(item)) for place, item in answer.arguments(name)):
        grouped[place].append(item)
    return grouped


def _label(term: Term) -> int:
    assert isinstance(term, int)
    return term
