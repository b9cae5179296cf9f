"""Nets that need no search: a place for each state, or the places that a quick search has found."""

from dataclasses import replace

import numpy as np

from pyasp_bridge.explanation.witnesses.cores import plainly_fit
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics.solution import trimmed
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.region import Region, multiplied, region_of
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.theory.selection import Theory

from .counts import Counts
from .grouping import Grouping, Numbers
from .relabelling import Relabelling, Solution


def finest_split(lts: LTS, pure: bool) -> Grouping:
    """A transition for each edge. In a pure net a self-loop has no arcs, so there those of a label stay together."""
    edges = np.arange(len(lts.source))
    return Grouping(lts, np.where(lts.source == lts.target, ~lts.label, edges) if pure else edges)


def state_machine(lts: LTS, target: Target, theory: Theory, run: Run) -> Solution | None:
    """A place for each state, if the target admits that."""
    grouping = finest_split(lts, target.pure)
    loops = lts.source[grouping.first] == lts.target[grouping.first]
    if target.pure and (grouping.sizes[loops] < len(lts.states)).any():
        return None
    relabelling = Relabelling(grouping)
    question, split = relabelling.question(target, theory, run), relabelling.lts
    arcs: list[tuple[dict[int, int], dict[int, int]]] = [({}, {}) for _ in lts.states]
    for source, transition, end in zip(split.source.tolist(), split.label.tolist(), split.target.tolist(), strict=True):
        if source != end or not target.pure:
            arcs[source][0][transition] = arcs[end][1][transition] = 1
    regions = [region_of(question.spec, (int(state == lts.initial),), *arcs[state]) for state in range(len(arcs))]
    return _admitted(relabelling, question, [*regions, *_empty_places(question.spec)], 1)


def solution_of(counts: Counts, target: Target, theory: Theory, run: Run) -> Solution | None:
    """The places as a net, if the target admits it."""
    relabelling = Relabelling(counts.grouping)
    question, regions = relabelling.question(target, theory, run), []

    def arcs(weights: Numbers) -> dict[int, int]:
        groups = weights.nonzero()[0]
        return dict(zip(relabelling.transition_of[groups].tolist(), weights[groups].tolist(), strict=True))

    for tokens, effect, takes in zip(counts.tokens.T, counts.effect.T, counts.takes.T, strict=True):
        copies = [takes]
        if counts.shape.free_choice and takes.any():
            cluster = counts.grouping.cluster
            copies = [takes * (cluster == number) for number in np.unique(cluster[takes > 0])]
        initial = (int(tokens[counts.grouping.lts.initial]),)
        regions += [region_of(question.spec, initial, arcs(taken), arcs(taken + effect)) for taken in copies]
    regions += _empty_places(question.spec)
    if not counts.shape.free_choice:
        regions = trimmed(question.spec, regions)
    return _admitted(relabelling, question, regions, int(counts.tokens.max(initial=0)))


def _empty_places(spec: Specification) -> list[Region]:
    """One for each label that never occurs."""
    idle = np.setdiff1d(np.arange(spec.label_count), spec.lts.label)
    return [region_of(spec, (0,), {label: 1}, {}) for label in idle.tolist()]


def _admitted(relabelling: Relabelling, question: Question, regions: list[Region], fullest: int) -> Solution | None:
    target, spec = question.target, question.spec
    if any(region.initial[0] % (factor := target.marking_multiple) for region in regions):
        if target.is_plain or factor * fullest > (target.bound or factor * fullest):
            return None
        regions = [multiplied(spec, region, factor) for region in regions]
    needs_its_file = target.is_custom or target.reads_behaviour
    fits = (
        not replace(question, run=question.run.with_time_limit(None)).clashes(regions)
        if needs_its_file
        else plainly_fit(spec.lts, regions, target)
    )
    return Solution(relabelling, question, regions) if fits else None
