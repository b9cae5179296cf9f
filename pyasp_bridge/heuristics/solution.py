"""Regions that solve a question, what each is needed for, and how some are exchanged for others.

Where places need not fit together, each is *saturated*: it takes every side condition that disables something. If c is
enabled only where the place of a and b holds a token, c may take that token and put it back. The place then disables c
wherever it is empty, which often saves another. The side conditions that are not needed go at the end.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.state_sets import StateSet
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.regions.conditions import Distinct
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.synthesis.problems import unsolved_problems
from pyasp_bridge.synthesis.question import Question, Unsolvable
from pyasp_bridge.synthesis.search import Proposer
from pyasp_bridge.synthesis.state_separation import Markings

from .needs import any_number_of_places, free_arcs, many_labels


class Saturation(Proposer):
    name = "saturation"
    needs = (many_labels, free_arcs, any_number_of_places)

    def answer(self) -> list[Region] | Unsolvable:
        regions: list[Region] = []
        for problem in unsolved_problems(self.question.spec, regions):
            if isinstance(found := self.search.place_for(problem), Unsolvable):
                return found
            regions.append(saturated(self.question, found.region))
        return regions


class Duty(NamedTuple):
    """For each label, the states in which some places alone disable it.

    One plain place that does the same is `empty` in all those states, and `marked` wherever such a label is enabled.
    """

    disabled: dict[int, StateSet]
    empty: StateSet
    marked: StateSet


class Solution:
    def __init__(self, question: Question, regions: Sequence[Region]) -> None:
        self._question, self._spec = question, question.spec
        self.saturates = question.run.uses(Saturation.name) and many_labels(question) and free_arcs(question)
        self._hold(regions)
        self._markings = Markings(self._spec, self._regions)

    def __iter__(self) -> Iterator[Region]:
        return iter(list(self._regions))

    def __contains__(self, region: Region) -> bool:
        return region in self._regions

    def prune(self, deadline: Deadline) -> None:
        """Drop spare places. Where places need not fit together, side conditions go to wherever they save one."""
        if self.saturates:
            self._hold([saturated(self._question, region) for region in self])
        try:
            for region in self._worst_first():
                deadline.check()
                if not any(self._disabled_only_by([region])):
                    self.exchange([region], [])
        finally:
            if self.saturates:
                self._hold(trimmed(self._spec, self._worst_first()))

    def duty(self, group: Sequence[Region]) -> Duty:
        disabled, empty, marked = dict(self._disabled_only_by(group)), 0, 0
        for label, states in disabled.items():
            empty, marked = empty | states, marked | self._spec.enabled(label)
        return Duty(disabled, empty, marked)

    def crossing(self) -> list[Region]:
        """The places of each label whose postsets do not form a chain."""
        crossing: dict[Region, None] = {}
        for preset in self.presets.values():
            rising = sorted(preset, key=lambda region: len(region.consume))
            if any(not narrow.consume.keys() <= wide.consume.keys() for narrow, wide in pairwise(rising)):
                crossing |= dict.fromkeys(rising)
        return list(crossing)

    def unseparated_after(self, old: Sequence[Region], new: Sequence[Region]) -> Distinct | None:
        if [region.filling for region in old] == [region.filling for region in new]:
            return None
        return self._markings.exchanged(old, new).unseparated()

    def exchange(self, old: Sequence[Region], new: Sequence[Region]) -> bool:
        """Done only if all states stay apart and the net in its class. The new places must do the old ones' duty."""
        question = self._question
        markings = self._markings.exchanged(old, new)
        if [region.filling for region in old] != [region.filling for region in new] and markings.unseparated():
            return False
        judged = question.arcs_matter and (new or question.may_need_places)
        if judged and question.clashes([*(region for region in self._regions if region not in old), *new]):
            return False
        self._markings = markings
        for region in old:
            del self._regions[region]
            for label in region.consume:
                self.presets[label].remove(region)
        self._admit(new)
        return True

    def _hold(self, regions: Sequence[Region]) -> None:
        self._regions: dict[Region, None] = {}
        self.presets: dict[int, list[Region]] = defaultdict(list)
        self._admit(regions)

    def _admit(self, regions: Sequence[Region]) -> None:
        for region in dict.fromkeys(regions):
            self._regions[region] = None
            for label in region.consume:
                self.presets[label].append(region)

    def _worst_first(self) -> list[Region]:
        if not self.saturates:
            return sorted(self._regions, key=lambda region: region.size)[::-1]
        return sorted(self._regions, key=lambda r: (r.heaviest, sum(map(abs, r.filling.effect.values()))))[::-1]

    def _disabled_only_by(self, group: Sequence[Region]) -> Iterator[tuple[int, StateSet]]:
        for label in sorted({label for region in group for label in region.consume}):
            states = self._spec.must_disable(label)
            for other in self.presets[label]:
                if states and other not in group:
                    states &= other.allows(label)
            if states:
                yield label, states


def saturated(question: Question, region: Region) -> Region:
    """The place with every side condition that disables something, up to the weight that it has already."""
    spec, filling, heaviest, more = question.spec, region.filling, region.heaviest, {}
    if region.consume and not (region.produce or any(region.initial)):
        idle = np.flatnonzero(~spec.enabling.occurs).tolist()
        return region if len(region.consume) == len(idle) else region_of(spec, (0,), dict.fromkeys(idle, 1), {})
    for label in () if question.target.pure else filling.feeds:
        taken, most = region.consume.get(label, 0), heaviest - max(0, filling.effect.get(label, 0))
        if taken < most:
            level = 1 if most == 1 else min(most, int(region.tokens.take(spec.sources_of(label)).min()))
            if level > taken and filling.holding(level) != spec.all_states:
                more[label] = level
    filling.save_memory()
    return region.taking(more) if more else region


def trimmed(spec: Specification, regions: Sequence[Region]) -> list[Region]:
    """The places without the side conditions that others make needless. The last places keep theirs."""
    consumers: dict[int, list[int]] = {}
    for index, region in enumerate(regions):
        for label in region.consume:
            consumers.setdefault(label, []).append(index)
    less: dict[int, dict[int, int]] = {}
    for label, indices in consumers.items():
        if not any(label in regions[index].produce for index in indices):
            continue
        left = [spec.must_disable(label)]
        for index in reversed(indices[1:]):
            left.append(left[-1] & regions[index].allows(label))
        allowed = spec.all_states
        for index in indices:
            region = regions[index]
            if (taken := _least_to_take(region, label, left.pop() & allowed)) < region.consume[label]:
                less.setdefault(index, {})[label] = taken
            if taken:
                allowed &= region.filling.holding(taken)
    return [region.taking(less[index]) if index in less else region for index, region in enumerate(regions)]


def _least_to_take(region: Region, label: int, states: StateSet) -> int:
    """So that the place still disables the label in these states."""
    low, high = max(0, -region.filling.effect.get(label, 0), bool(states)), region.consume[label]
    while states and low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if states & region.filling.holding(middle) else (low, middle)
    return int(low)
