"""Nets that need no search: a place for each state, or the places that a heuristic has found."""

from collections.abc import Iterable

import numpy as np

from pyasp_bridge.explanation.witnesses.cores import plainly_fit
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics.solution import trimmed
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.region import Region, multiplied, region_of
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.theory.class_traits import demands_places
from pyasp_bridge.theory.selection import Theory

from .counts import Counts
from .drafts import Draft, Place
from .grouping import Grouping, Numbers
from .relabelling import Relabelling, SplitNet


def finest_split(lts: LTS, pure: bool) -> Grouping:
    """A transition for each edge. In a pure net a self-loop has no arcs, so there those of a label stay together."""
    edges = np.arange(len(lts.source))
    return Grouping(lts, np.where(lts.source == lts.target, ~lts.label, edges) if pure else edges)


class NetMaker:
    """Each method gives a net only if the target admits it."""

    def __init__(self, target: Target, theory: Theory, run: Run) -> None:
        self._target, self._theory, self._run = target, theory, run

    def state_machine(self, lts: LTS) -> SplitNet | None:
        """It takes no notice of a time limit. One state without a way out needs no place, in most classes."""
        pure = self._target.pure
        grouping = finest_split(lts, pure)
        loops = lts.source[grouping.first] == lts.target[grouping.first]
        if pure and (grouping.sizes[loops] < len(lts.states)).any():
            return None
        relabelling = Relabelling(grouping)
        question = relabelling.question(self._target, self._theory, self._run.with_time_limit(None))
        regions = _place_for_each_state(question.spec, pure)
        spare = next((region for region in regions if not region.consume or len(regions) == 1), None)
        fewer = [region for region in regions if region is not spare]
        if self._takes_any_state_machine:
            return SplitNet(relabelling, question, fewer + _empty_places(question.spec, question.target))
        return (spare and _admitted(relabelling, question, fewer, 1)) or _admitted(relabelling, question, regions, 1)

    @property
    def _takes_any_state_machine(self) -> bool:
        """That spares a look at the arcs, which takes seconds on a large graph."""
        target = self._target
        has_conditions = target.pure or target.locations or target.marking_multiple > 1
        return target.admits("one_input_one_output") and not (has_conditions or demands_places(target))

    def of_counts(self, counts: Counts) -> SplitNet | None:
        relabelling = Relabelling(counts.grouping)
        question, regions = relabelling.question(self._target, self._theory, self._run), []

        def arcs(weights: Numbers) -> dict[int, int]:
            groups = weights.nonzero()[0]
            return dict(zip(relabelling.transition_of[groups].tolist(), weights[groups].tolist(), strict=True))

        for tokens, effect, takes in zip(counts.tokens.T, counts.effect.T, counts.takes.T, strict=True):
            copies = [takes]
            if counts.kind.free_choice and takes.any():
                cluster = counts.grouping.cluster
                copies = [takes * (cluster == number) for number in np.unique(cluster[takes > 0])]
            initial = (int(tokens[counts.grouping.lts.initial]),)
            regions += [region_of(question.spec, initial, arcs(taken), arcs(taken + effect)) for taken in copies]
        if not counts.kind.free_choice:
            regions = trimmed(question.spec, regions)
        return _admitted(relabelling, question, regions, int(counts.tokens.max(initial=0)))

    def of_draft(self, draft: Draft) -> SplitNet | None:
        self._run.spend(500 + 4 * draft.size + 0.5 * len(draft.lts.source))
        relabelling = Relabelling(draft.grouping)
        question = relabelling.question(self._target, self._theory, self._run)
        number = dict(zip(draft.changes, relabelling.transition_of.tolist(), strict=True))
        reads: dict[Place, dict[int, int]] = {place: {} for place in draft.effects}
        for transition, places in draft.reads.items():
            for place in places:
                reads[place][number[transition]] = 1
        regions = []
        for place, effect in draft.effects.items():
            takes, puts = ({number[t]: 1 for t, change in effect.items() if change == by} for by in (-1, 1))
            initial = (int(place.tokens[draft.lts.initial]),)
            regions.append(region_of(question.spec, initial, takes | reads[place], puts | reads[place]))
        return _admitted(relabelling, question, regions, max((place.fullest for place in draft.effects), default=0))


def draft_of(net: SplitNet, run: Run) -> Draft | None:
    """None if it has weights."""
    if any(region.heaviest > 1 for region in net.regions):
        return None
    draft = Draft(net.grouping, net.question.target.pure, run)
    transitions = dict(zip(net.relabelling.transition_of.tolist(), draft.changes, strict=True))
    for region in net.regions:
        if region.tokens.min() < region.tokens.max():
            effect = {transitions[t]: by for t, by in region.filling.effect.items() if t in transitions}
            draft.add(place := Place(region.tokens), effect)
            for reader in (transitions[t] for t in region.loops if t in transitions):
                if place.covers(reader):
                    draft.set_reads(reader, (*draft.reads.get(reader, ()), place))
    return draft


def _place_for_each_state(spec: Specification, pure: bool) -> list[Region]:
    lts = spec.lts
    takes, puts = ([dict[int, int]() for _ in lts.states] for _ in range(2))
    for source, transition, end in zip(lts.source.tolist(), lts.label.tolist(), lts.target.tolist(), strict=True):
        if source != end or not pure:
            takes[source][transition] = puts[end][transition] = 1
    return [region_of(spec, (int(state == lts.initial),), takes[state], puts[state]) for state in range(len(takes))]


def _empty_places(spec: Specification, target: Target) -> list[Region]:
    """For the labels that never occur."""
    idle = np.flatnonzero(np.bincount(spec.lts.label, minlength=spec.label_count) == 0).tolist()
    is_one_enough = target.admits("one_input_one_output") and not target.locations
    consumers: Iterable[list[int]] = [idle] if idle and is_one_enough else ([label] for label in idle)
    return [region_of(spec, (0,), dict.fromkeys(labels, 1), {}) for labels in consumers]


def _admitted(relabelling: Relabelling, question: Question, regions: list[Region], fullest: int) -> SplitNet | None:
    target, spec = question.target, question.spec
    regions = [*regions, *_empty_places(spec, target)]
    if any(region.initial[0] % (factor := target.marking_multiple) for region in regions):
        if target.is_plain or factor * fullest > (target.bound or factor * fullest):
            return None
        regions = [multiplied(spec, region, factor) for region in regions]
    needs_its_file = target.is_custom or target.reads_behaviour
    fits = not question.clashes(regions) if needs_its_file else plainly_fit(spec.lts, regions, target)
    return SplitNet(relabelling, question, regions) if fits else None
