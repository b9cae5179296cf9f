"""Whether places fit together, as judged by the class's own file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.solvers.asp import Core, Program, term_text
from pyasp_bridge.solvers.terms import Term, arguments_of, name_of, numbers_in
from pyasp_bridge.verifier.conflicts import rivalries
from pyasp_bridge.verifier.structure import ClassFault, side_condition_fault, target_fault

from .facts import PLACE, behaviour_facts, location_facts, net_facts, side_condition_facts
from .selection import EVERY_RULE, Theory, class_files


@dataclass(frozen=True, order=True)
class Violation:
    """What the class file calls the fault, and the places and transitions that it names, by index."""

    name: str
    places: tuple[int, ...]
    transitions: tuple[int, ...]
    term: "Term | None" = field(default=None, compare=False)
    """As the file derives it. A constraint has none."""


def violations(net: Net, target: Target, theory: Theory = EVERY_RULE) -> list[Violation]:
    index = {name: number for number, name in enumerate(net.transitions)}
    arcs = [
        ({index[t]: w for t, w in place.consume.items() if w}, {index[t]: w for t, w in place.produce.items() if w})
        for place in net.places
    ]
    labels = [net.labels.get(transition, transition) for transition in net.transitions]
    facts = [*net_facts(arcs, weights=target.reads("weight")), *location_facts(target, labels)]
    if target.reads_behaviour:
        together: set[tuple[int, int]] = set()
        short: set[tuple[int, int, int]] = set()
        for pair, places in rivalries(net):
            together.add(pair)
            short.update((place, *pair) for place in places)
        facts += behaviour_facts(together, short)
    return violations_among(facts, len(index), target, theory)


def offence(net: Net, target: Target, constants: Constants = ()) -> ClassFault | None:
    """The first offence against a target with a user's file in it."""
    # Run first, so that an error in the file is reported whatever the net.
    broken = violations(net, target, Theory(constants=constants))
    found = target_fault(net, target)
    if found and target.remarks and found == side_condition_fault(net, plain=True, pure=False):
        return replace(found, message=f"{found.message}, and {target.remarks[0]}")
    if found or not broken:
        return found
    places = tuple(net.places[index].name for index in broken[0].places)
    transitions = tuple(net.transitions[index] for index in broken[0].transitions)
    where = f" at {', '.join(places + transitions)}" if places or transitions else ""
    return ClassFault(places, transitions, f"the class file reports {broken[0].name}{where}")


def violations_among(
    described: Iterable[Term],
    labels: int,
    target: Target,
    theory: Theory,
    restrictions: Sequence[Term] = (),
    deadline: Deadline = NEVER,
) -> list[Violation]:
    """The net is `described` as in nets/vocabulary.lp; `restrictions` feed nets/restrictions.lp."""
    files = [*class_files(target), asp_file("nets/display.lp")]
    if restrictions:
        files.append(asp_file("nets/restrictions.lp"))
    facts = [*(("label", label) for label in range(labels)), *side_condition_facts(target), *described]
    answer = Program(files, [*facts, *restrictions], deadline, options=theory.options).solve()
    if isinstance(answer, Core):
        return [Violation("constraint", (), ())]
    found = []
    for (term,) in answer.arguments("violation"):
        transitions = tuple(number for number in _numbers_beside_places(term) if 0 <= number < labels)
        name = name_of(term) if isinstance(term, tuple) else term_text(term)
        found.append(Violation(name, tuple(_places_in(term)), transitions, term))
    return sorted(found)


def _places_in(term: Term) -> Iterator[int]:
    if name_of(term) == PLACE:
        yield from numbers_in(term)
    else:
        yield from (place for argument in arguments_of(term) for place in _places_in(argument))


def _numbers_beside_places(term: Term) -> Iterator[int]:
    if isinstance(term, int):
        yield term
    elif name_of(term) != PLACE:
        yield from (number for argument in arguments_of(term) for number in _numbers_beside_places(argument))
