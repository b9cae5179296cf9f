"""Whether places fit together, as judged by the class's own file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..asp_files import asp_file
from ..deadline import NEVER, Deadline
from ..models.net import Net
from ..models.target import Target
from ..solvers.asp import Core, Program, Term
from .theory import EVERY_RULE, Theory, class_files, side_condition_facts

Arcs = tuple[Mapping[int, int], Mapping[int, int]]


@dataclass(frozen=True, order=True)
class Violation:
    """What the class file calls the fault, and the places and transitions that it names, by index."""

    name: str
    places: tuple[int, ...]
    transitions: tuple[int, ...]


def violations(net: Net, target: Target, theory: Theory = EVERY_RULE) -> list[Violation]:
    index = {name: number for number, name in enumerate(net.transitions)}
    arcs = [
        ({index[t]: w for t, w in place.consume.items() if w}, {index[t]: w for t, w in place.produce.items() if w})
        for place in net.places
    ]
    return arc_violations(arcs, len(index), target, theory)


def arc_violations(
    arcs: Sequence[Arcs],
    labels: int,
    target: Target,
    theory: Theory,
    restrictions: Sequence[Term] = (),
    deadline: Deadline = NEVER,
) -> list[Violation]:
    """`arcs` has what each place gives to and takes from each label; `restrictions` feed nets/restrictions.lp."""
    files = [*class_files(target), asp_file("nets/display.lp")]
    if restrictions:
        files.append(asp_file("nets/restrictions.lp"))
    facts = [*(("label", label) for label in range(labels)), *side_condition_facts(target), *net_facts(arcs)]
    answer = Program(files, [*facts, *restrictions], deadline, options=theory.options).solve()
    if isinstance(answer, Core):
        return [Violation("constraint", (), ())]
    found = []
    for (term,) in answer.arguments("violation"):
        parts = list(_parts(term))
        places = tuple(part[1] for part in parts if isinstance(part, tuple))
        transitions = tuple(part for part in parts if isinstance(part, int) and 0 <= part < labels)
        found.append(Violation(term[0] if isinstance(term, tuple) else str(term), places, transitions))
    return sorted(found)


def net_facts(arcs: Sequence[Arcs]) -> Iterator[Term]:
    # Weights can exceed clingo's integers, and only their order matters.
    rank = {weight: rank for rank, weight in enumerate(sorted({w for consume, _ in arcs for w in consume.values()}))}
    for number, (consume, produce) in enumerate(arcs):
        place = ("p", number)
        yield "place", place
        yield from (("consumes", place, label) for label in consume)
        yield from (("produces", place, label) for label in produce)
        if len(rank) > 1:
            yield from (("weight", place, label, rank[weight]) for label, weight in consume.items())
        if any(weight > 1 for weight in (*consume.values(), *produce.values())):
            yield "heavy", place


def _parts(term: Term) -> Iterator[Term]:
    if isinstance(term, tuple) and not (term[0] == "p" and len(term) == 2):
        for argument in term[1:]:
            yield from _parts(argument)
    else:
        yield term
