"""The postsets that a place can have among a few labels, and which of them fit together in a class.

A postset says which labels take from the place, and which take more than others: it has a rank for each, 0 for none.
"""

from functools import cache
from itertools import permutations, product

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import AtMost, Condition, Consumes, Disjoint, Exceeds, NotConsumes, Overlap
from pyasp_bridge.solvers.asp import shared_statements
from pyasp_bridge.solvers.asp_session import Session
from pyasp_bridge.solvers.terms import Term, numbers_in
from pyasp_bridge.theory.selection import class_files

Postset = tuple[int, ...]

# These classes look at the postsets of places alone, and allow any number of places of a postset where they allow two.
_PLAIN = ("efc", "rac-strict", "rac", "brac", "ac", "plain", "wac")
# These do not even tell one place of a postset from two, so each problem can have a place of its own.
_WEIGHTED = ("cf", "ec", "wcp", "general")
_MOST_LABELS = {True: 5, False: 4}
_MOST_STATES = 40


def goes_by_postsets(target: Target, states: int, labels: int) -> bool:
    if target.reads("produces") or states > _MOST_STATES or labels > _MOST_LABELS[target.is_plain]:
        return False
    return target.name in _PLAIN + _WEIGHTED if target.is_plain else target.name in _WEIGHTED and not target.bound


@cache
def postsets_of(labels: int, plain: bool) -> tuple[Postset, ...]:
    """Simplest first."""
    ranks = product(range(2 if plain else labels + 1), repeat=labels)
    gapless = (postset for postset in ranks if len({0, *postset}) == max(postset, default=0) + 1)
    return tuple(sorted(gapless, key=lambda postset: (max(postset, default=0), sum(postset))))


@cache
def conditions_for(postset: Postset) -> tuple[Condition, ...]:
    """What gives a region this postset."""
    arcs = (Consumes(label) if rank else NotConsumes(label) for label, rank in enumerate(postset))
    pairs = [(a, b) for a, b in permutations(range(len(postset)), 2) if postset[a] and postset[b]]
    alike = (AtMost(a, b) for a, b in pairs if postset[a] == postset[b])
    return (*arcs, *alike, *(Exceeds(a, b) for a, b in pairs if postset[a] == postset[b] + 1))


@cache
def postsets_meeting(condition: Condition, labels: int, plain: bool) -> int:
    """A bit for each postset all of whose places meet the condition."""
    return sum(
        1 << number for number, postset in enumerate(postsets_of(labels, plain)) if postset_meets(postset, condition)
    )


def postset_meets(postset: Postset, condition: Condition) -> bool:
    ranks = [postset[label] for label in condition.arguments]
    if isinstance(condition, AtMost | Exceeds):
        return (ranks[0] > ranks[1]) is isinstance(condition, Exceeds)
    assert isinstance(condition, Consumes | NotConsumes | Overlap | Disjoint)
    return all(ranks) is isinstance(condition, Consumes | Overlap)


class Fits:
    """Asks the class file. A set of places has the bit 2n for one place of the n-th postset, and 2n + 1 for several."""

    def __init__(self, target: Target, labels: int) -> None:
        postsets = postsets_of(labels, target.is_plain)
        places = [2 * number + copy for number in range(len(postsets)) for copy in range(1 + target.is_plain)]
        facts: list[Term] = [("candidate", place) for place in places]
        facts += [("takes", p, label, rank) for p in places for label, rank in enumerate(postsets[p // 2]) if rank]
        facts += [("label", label) for label in range(labels)]
        statements = shared_statements([*class_files(target), asp_file("workbench/postsets.lp")])
        self._session = Session(statements, facts, brave=True)
        self._literals = {1 << place: self._session.literal(("place", place)) for place in places}
        self._beside: dict[int, int] = {}

    def beside(self, chosen: int) -> int:
        """The places that can each be added to these."""
        if chosen not in self._beside:
            shown = self._session.shown([literal for bit, literal in self._literals.items() if bit & chosen])
            self._beside[chosen] = sum(1 << place for place in numbers_in(("", *(shown or ()))))
        return self._beside[chosen]
