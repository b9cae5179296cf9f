"""Why no place meets the conditions that a refutation blames, as a short count of tokens."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.regions.conditions import (
    AtMost,
    Condition,
    Consumes,
    Cycle,
    Disabled,
    Distinct,
    Fires,
    Light,
    NotConsumes,
    NotProduces,
    OnArcs,
    Problem,
    Produces,
)
from pyasp_bridge.regions.finder import Refutation
from pyasp_bridge.solvers.rows import Row

from .phrases import IF_BOUNDED, Names, listed
from .token_facts import Fact, TokenFacts
from .token_proofs import Proof, Sum, side_conditions_and_proof

_MOST_LISTED = 6
_SPARED = " takes nothing from it"


class ArcReasons:
    def __init__(self, part: Part) -> None:
        self._part, self._names, self.facts = part, Names(part.lts), TokenFacts(part)

    def against(self, refutation: Refutation) -> str:
        """Sentences that follow a claim, and lead its opposite to a contradiction."""
        blamed, target = sorted(refutation.blamed), self._part.target
        problems = [condition for condition in blamed if isinstance(condition, Problem)]
        arcs = [condition for condition in blamed if not isinstance(condition, Problem)]
        if target.pure and any(Produces(label) in arcs for label in _takers(blamed)):
            return "A place cannot both give tokens to a label and get some from it, as the net is to be pure."
        target = replace(target, plain=True) if Light() in arcs else target
        supposed = list(self._supposing(blamed, target.is_plain))
        either_way: list[list[Problem]] = [
            [p, Distinct(p.other, p.state)] if isinstance(p, Distinct) else [p] for p in problems
        ]
        sentences = ["Suppose not."]
        for ways in product(*either_way):
            _, proof = side_conditions_and_proof(self._part, self.facts, ways, supposed, arcs, target)
            if proof is None:
                return self._by_search(refutation)
            orders = [way for way in ways if isinstance(way, Distinct)]
            if len(orders) == 1 and sum(not fact.row.exactly for fact in proof.facts) == 1 and not proof.cases:
                return f"Suppose not. {self._proof(proof)} With the two states swapped, only the signs turn."
            state = self._names.state
            more = listed(f"more in {state(way.state)} than in {state(way.other)}" for way in orders)
            sentences += [f"Say that it holds {more}."] * bool(orders) + [self._proof(proof)]
        return " ".join(sentences)

    def _by_search(self, refutation: Refutation) -> str:
        edges = sorted({row.edge for row in refutation.evidence if isinstance(row, Fires | Cycle)})
        given = f", given {listed(map(self._names.edge, edges), most=_MOST_LISTED)}" if edges else ""
        proviso = f" {IF_BOUNDED}" * bool(self._part.folded)
        return f"A search through all whole numbers finds no other place{proviso}{given}."

    def _proof(self, proof: Proof) -> str:
        added = Sum(self.facts, proof)
        if len(proof.facts) == 1 and not proof.cases:
            fact = proof.facts[0]
            cancels = ", a walk whose changes cancel" * bool(fact.walk)
            return f"Then {fact.reason}{cancels}: a contradiction."
        told = _told([(fact.reason, formula) for fact, formula in zip(proof.facts, added.formulas, strict=True)])
        if added.is_evident:
            return " ".join((*told, "That is a contradiction."))
        return " ".join((*told, *added.endings(added.formulas, "all these")))

    def _supposing(self, blamed: list[Condition], is_plain: bool) -> Iterator[Fact]:
        """What conditions on arcs mean for the changes Δ."""
        disabled = [problem for problem in blamed if isinstance(problem, Disabled)]
        for arc in (condition for condition in blamed if isinstance(condition, OnArcs)):
            label, x = arc.label, self._names.label(arc.label)
            puts_one, takes_one = (is_plain and isinstance(arc, kind) for kind in (Produces, Consumes))
            if isinstance(arc, NotConsumes):
                puts = Produces(label) in blamed
                yield Fact(f"{x}{_SPARED}{' and puts tokens on it' * puts}", Row({label: 1}, int(puts)))
            if isinstance(arc, NotProduces):
                takes = label in _takers(blamed)
                yield Fact(f"{x} puts nothing on it{' and takes tokens' * takes}", Row({label: -1}, int(takes)))
            if puts_one:
                yield Fact(f"{x} puts a token on it and, the net being plain, takes one at most", Row({label: 1}))
            if takes_one:
                yield Fact(f"{x} takes a token and, the net being plain, returns one at most", Row({label: -1}))
            for problem in disabled:
                state = self._names.state(problem.state)
                if puts_one:
                    yield from self.facts.fuller_after(label, problem.state)
                if takes_one:
                    because = f"it is empty in {state}, {x} needs a token from it, and "
                    yield from self.facts.fuller_where_enabled(label, problem.state, because)
                elif isinstance(arc, AtMost) and label == problem.label:
                    because = f"it has too few for {x} in {state}, {self._names.label(arc.other)} needs no fewer, and "
                    yield from self.facts.fuller_where_enabled(arc.other, problem.state, because)


def _told(facts: list[tuple[str, str]]) -> list[str]:
    """A sentence for each reason and its formula, but one for all labels that take nothing, if they are many."""
    spared = {reason.removesuffix(_SPARED): formula for reason, formula in facts if reason.endswith(_SPARED)}
    if len(spared) < 3:
        return [f"Since {reason}, {formula}." for reason, formula in facts]
    together = f"Since {listed(spared)} take nothing from it, {listed(spared.values())}."
    return [together, *_told([fact for fact in facts if not fact[0].endswith(_SPARED)])]


def _takers(conditions: list[Condition]) -> set[int]:
    return {condition.label for condition in conditions if isinstance(condition, Disabled | Consumes)}
