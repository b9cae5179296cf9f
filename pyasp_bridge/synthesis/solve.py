"""Answer a question for any class, and turn regions into a verified net."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from pyasp_bridge.models.errors import InputError, InternalError, UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Condition
from pyasp_bridge.regions.finder import RegionFinder
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.verifier import fault
from pyasp_bridge.verifier.structure import class_fault

from .question import Failure, Question
from .search import find_regions
from .tidy import Tidier
from .weighted_choice import weighted_choice_regions


def decide(
    question: Question, hard: Iterable[Condition] = (), finder: RegionFinder | None = None
) -> list[Region] | Failure:
    """Some solution, however clumsy, or why there is none. Raises UndecidedError at a limit."""
    if question.compares_weights:
        return weighted_choice_regions(question, lambda other: decide(other, hard))
    return _search(question, finder or _finder(question), hard)


def solve(question: Question) -> list[Region] | Failure:
    """As `decide`, for a whole LTS and no demands on presets, with the solution tidied as far as time allows."""
    finder = _finder(question)
    outcome = weighted_choice_regions(question, solve) if question.compares_weights else _search(question, finder)
    if not isinstance(outcome, list):
        return outcome
    tidier = Tidier(question, finder, outcome)
    with suppress(UndecidedError):
        tidier.run()
    return tidier.regions


def verified_net(question: Question, regions: Sequence[Region]) -> Net:
    """The only way from regions to a net, so that none leaves unchecked."""
    lts, target = question.spec.lts, question.target
    net = _net_of(lts, regions)
    if problem := fault(net, lts, target, "isomorphism" if question.spec.distinct is None else "language"):
        raise InternalError(f"the synthesised net failed verification: {problem}")
    if target.is_custom:
        from pyasp_bridge.theory.membership import violations

        if broken := violations(net, target, question.theory):
            raise InternalError(f"the synthesised net is not in its class: {broken[0].name}")
        _check_promises(net, target)
    return net


def _check_promises(net: Net, target: Target) -> None:
    for part in target.parts:
        for name in sorted(part.stated("lies_within")) if part.name is None else ():
            if found := class_fault(net, name):
                cause = f'lies_within("{name}") is false: in a net that this file admits, {found.message}'
                raise InputError(cause, part.path)


def _search(question: Question, finder: RegionFinder, hard: Iterable[Condition] = ()) -> list[Region] | Failure:
    if question.may_need_places:
        # The joint search would start on the demands, though a problem may have no region at all.
        free = Question(question.spec, question.target.without_class, run=question.run)
        if not isinstance(outcome := find_regions(free, finder), list):
            return outcome
        if regions := _a_place_for_each_state(question, finder):
            return regions
    return find_regions(question, finder, hard)


def _a_place_for_each_state(question: Question, finder: RegionFinder) -> list[Region] | None:
    """An LTS in which each label has one edge is a state machine itself, which the planner is slow to see."""
    spec, lts = question.spec, question.spec.lts
    if (
        question.is_restricted
        or not spec.is_rooted
        or sorted(lts.label[: spec.label_count + 1]) != [*range(spec.label_count)]
    ):
        return None
    regions = []
    for state in range(spec.state_count):
        takes, puts = (dict.fromkeys(lts.label[end == state].tolist(), 1) for end in (lts.source, lts.target))
        regions.append(region_of(spec, (int(state == lts.initial),), takes, puts))
    fit = all(map(finder.keeps_side_conditions, regions)) and not question.clashes(regions)
    return regions if fit and not question.theory.rule_files else None


def _finder(question: Question) -> RegionFinder:
    return question.new_finder()


def _net_of(lts: LTS, regions: Sequence[Region]) -> Net:
    taken, prefix = set(lts.labels), "p"
    while not taken.isdisjoint(f"{prefix}{number}" for number in range(len(regions))):
        prefix += "_"
    ordered = sorted(regions, key=lambda region: (not region.consume, list(region.consume), list(region.produce)))
    places = (
        Place(
            f"{prefix}{number}",
            region.initial[0],
            {lts.labels[label]: weight for label, weight in region.consume.items()},
            {lts.labels[label]: weight for label, weight in region.produce.items()},
        )
        for number, region in enumerate(ordered)
    )
    return Net(lts.labels, tuple(places))
