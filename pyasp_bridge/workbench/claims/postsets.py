"""The postsets that a place can have among a few labels, and which of them fit together in a class.

A postset has a rank for each label: 0 if it takes nothing, and otherwise the more it takes the higher. So a place from
which a takes 3, b nothing and c 7 has (1, 0, 2). A set of postsets is an integer with a bit for each.
"""

from functools import cache
from itertools import permutations, product

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import AtMost, Condition, Consumes, Disjoint, Exceeds, NotConsumes, Overlap
from pyasp_bridge.solvers.asp import Program, shared_statements
from pyasp_bridge.solvers.terms import Term, numbers_in
from pyasp_bridge.theory.selection import class_files

Postset = tuple[int, ...]

_IN_ANY_ANSWER_SET = ("--enum-mode=brave", "--models=0", "--sign-def=pos")


@cache
def goes_by_postsets(target: Target) -> bool:
    """Whether a net is in the class by the postsets of its places, and by whether one has a single place or more."""
    if target.reads("produces") or target.reads_behaviour or target.locations or target.marking_multiple > 1:
        return False
    if target.is_plain:
        return target.allows("third_copies")
    # Each problem gets a weighted place of its own, as heavy as need be.
    return target.allows("copies") and not target.reads("weight") and target.bound is None


@cache
def postsets_of(labels: int, plain: bool) -> tuple[Postset, ...]:
    """Simplest first."""
    every = product(range(2 if plain else labels + 1), repeat=labels)
    gapless = (ranks for ranks in every if len({0, *ranks}) == max(ranks, default=0) + 1)
    return tuple(sorted(gapless, key=lambda ranks: (max(ranks, default=0), sum(ranks))))


@cache
def conditions_for(ranks: Postset) -> tuple[Condition, ...]:
    """What gives a region this postset."""
    arcs = (Consumes(label) if rank else NotConsumes(label) for label, rank in enumerate(ranks))
    pairs = [(a, b) for a, b in permutations(range(len(ranks)), 2) if ranks[a] and ranks[b]]
    alike = (AtMost(a, b) for a, b in pairs if ranks[a] == ranks[b])
    return (*arcs, *alike, *(Exceeds(a, b) for a, b in pairs if ranks[a] == ranks[b] + 1))


@cache
def postsets_meeting(condition: Condition, labels: int, plain: bool) -> int:
    return sum(1 << n for n, ranks in enumerate(postsets_of(labels, plain)) if postset_meets(ranks, condition))


def postset_meets(postset: Postset, condition: Condition) -> bool:
    ranks = [postset[label] for label in condition.arguments]
    if isinstance(condition, AtMost | Exceeds):
        return (ranks[0] > ranks[1]) is isinstance(condition, Exceeds)
    assert isinstance(condition, Consumes | NotConsumes | Overlap | Disjoint)
    return all(ranks) is isinstance(condition, Consumes | Overlap)


class Compatibility:
    """Asks the class file. A set of places has the bit 2n for one with the n-th postset, and 2n + 1 for several."""

    def __init__(self, target: Target, labels: int) -> None:
        postsets = postsets_of(labels, target.is_plain)
        places = range(0, 2 * len(postsets), 1 if target.is_plain else 2)
        facts: list[Term] = [("candidate", place) for place in places]
        facts += [("takes", p, label, rank) for p in places for label, rank in enumerate(postsets[p // 2]) if rank]
        facts += [("label", label) for label in range(labels)]
        statements = shared_statements([*class_files(target), asp_file("workbench/postsets.lp")])
        self._program = Program((), facts, options=_IN_ANY_ANSWER_SET, statements=statements)
        self._literals = {1 << place: self._program.literal(("place", place)) for place in places}
        self.beside = cache(self._beside)

    def _beside(self, chosen: int) -> int:
        """The places that can each be added to these."""
        shown = self._program.shown([literal for bit, literal in self._literals.items() if bit & chosen])
        return sum(1 << place for atom in shown or () for place in numbers_in(atom))
