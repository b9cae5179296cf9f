"""Answer a question for any class, and turn regions into a verified net."""

from collections.abc import Iterable, Sequence

from pyasp_bridge.models.errors import InputError, InternalError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Condition, InWords
from pyasp_bridge.regions.finder import RegionFinder
from pyasp_bridge.regions.region import Region
from pyasp_bridge.verifier import fault
from pyasp_bridge.verifier.structure import class_fault

from .question import Outcome, Question, Unsolvable
from .search import Proposer, Search
from .weighted_choice import weighted_choice_regions


def decide(
    question: Question,
    hard: Iterable[Condition] = (),
    finder: RegionFinder | None = None,
    proposers: Sequence[type[Proposer]] = (),
) -> Outcome:
    """Some solution, or why there is none. Raises UndecidedError at a limit."""
    search, run = Search(question, proposers, finder), question.run
    with run.stage(f"search as {question.target}"):
        if question.compares_weights:
            outcome = weighted_choice_regions(question, lambda other: decide(other, hard, None, proposers))
        else:
            outcome = search.outcome(hard)
        if isinstance(outcome, Unsolvable):
            run.log("no region can %s", InWords(question.spec.lts, [outcome.problem]))
    return search.improved(outcome) if isinstance(outcome, list) else outcome


def verified_net(question: Question, regions: Sequence[Region]) -> Net:
    """The only way from regions to a net, so that none leaves unchecked."""
    lts, target = question.spec.lts, question.target
    net = _net_of(lts, regions)
    with question.run.stage("verification"):
        problem = fault(net, lts, target, "isomorphism" if question.spec.distinct is None else "language")
    if problem:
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
