"""Classes that compare the weights of different places, such as wac; see docs/classes.md.

The planner knows only the order of the weights within each place. So nets are found for wider and narrower classes,
mended by side conditions and scaling, and judged by the class file. Only the failure of a wider class is a proof.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.target import WIDEST_CLASS, class_that_is
from pyasp_bridge.regions.region import Region, multiplied, region_of
from pyasp_bridge.theory.class_traits import negates

from .question import Outcome, Question

Solver = Callable[[Question], Outcome]


def weighted_choice_regions(question: Question, solve: Solver) -> Outcome:
    """`solve` answers questions about the other classes."""
    spec, target = question.spec, question.target

    def among(net_class: str = target.net_class, *, plain: bool = False) -> Outcome:
        other = replace(target, net_class=net_class, plain=plain)
        return solve(replace(question, target=other, weights_untold=not plain))

    def fits(regions: list[Region]) -> bool:
        within_bound = target.bound is None or all(int(region.tokens.max()) <= target.bound for region in regions)
        return within_bound and not question.clashes(regions)

    def mended(regions: list[Region]) -> list[Region] | None:
        if fits(regions):
            return regions
        scaled = _scaled(spec, regions if target.pure else _nested(spec, regions, target.marking_multiple))
        return scaled if fits(scaled) else None

    if _comes_to_plain(question):
        return among(plain=True)
    if not isinstance(outcome := among(WIDEST_CLASS), list):
        return outcome
    if (found := mended(outcome)) is not None:
        return found
    with suppress(UndecidedError):
        if isinstance(outcome := among(plain=True), list):
            return outcome
    if not negates(target, "weight"):
        for net_class in (target.net_class, f"{target.net_class},{class_that_is('equal_conflicts')}"):
            if isinstance(outcome := among(net_class), list):
                if (found := mended(outcome)) is not None:
                    return found
            elif net_class == target.net_class:
                return outcome
    question.run.check()
    raise UndecidedError(f"a net exists, but no {target} one was found, and no proof is known that there is none")


def as_planned(question: Question) -> Question:
    """The question that the planner is asked, where its failure is a proof for this one."""
    if not question.compares_weights:
        return question
    if _comes_to_plain(question):
        return replace(question, target=replace(question.target, plain=True))
    return replace(question, weights_untold=True)


def _comes_to_plain(question: Question) -> bool:
    """In a safe net, only a label that never fires can have a heavy arc."""
    spec = question.spec
    return question.target.bound == 1 and all(len(spec.edges_of(label)) for label in range(spec.label_count))


def _nested(spec: Specification, regions: Sequence[Region], extra: int) -> list[Region]:
    """Widen postsets until none cross. Extra tokens that each consumer takes and returns change nothing."""
    widened = list(regions)
    crossing = True
    while crossing:
        crossing = False
        for pair in combinations(range(len(widened)), 2):
            narrow, wide = sorted(pair, key=lambda index: len(widened[index].consume))
            small, region = widened[narrow].consume.keys(), widened[wide]
            if not small.isdisjoint(region.consume) and not small <= region.consume.keys():
                postset = small | region.consume.keys()
                consume, produce = (
                    {**arcs, **{label: arcs.get(label, 0) + extra for label in postset}}
                    for arcs in (region.consume, region.produce)
                )
                widened[wide] = region_of(spec, tuple(tokens + extra for tokens in region.initial), consume, produce)
                crossing = True
    return widened


def _scaled(spec: Specification, regions: Sequence[Region]) -> list[Region]:
    """Multiply each place by just enough to give every consumer at least what the narrower places give it."""
    most: dict[int, int] = {}
    scaled = []
    for region in sorted(regions, key=lambda region: (len(region.consume), sum(region.consume.values()))):
        factor = max([1, *(-(-most.get(label, 0) // weight) for label, weight in region.consume.items())])
        scaled.append(multiplied(spec, region, factor))
        most |= scaled[-1].consume
    return scaled
