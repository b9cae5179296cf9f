"""Why there is no such place, by counting its tokens.

For a separation problem that no place solves, this is the whole argument, and gives multipliers too. For the arcs that
a place cannot have, it is a few sentences within a step.
"""

from collections import Counter
from dataclasses import replace
from itertools import product

from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.models.explanation import Edge, Multipliers
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Cycle, Disabled, Distinct, Fires, Light, Problem, Produces
from pyasp_bridge.regions.finder import Refutation
from pyasp_bridge.synthesis.question import Unsolvable

from .phrases import IF_BOUNDED, Names, Steps, kind_of_place, listed, numbered, unsolvable_summary
from .token_facts import TAKES_NOTHING, TokenFacts, takers
from .token_proofs import Proof, Sum, side_conditions_and_proof

_MOST_LISTED = 6


def argue_by_tokens(part: Part, failure: Unsolvable, steps: Steps) -> tuple[str, Multipliers | None]:
    """Add the steps. Return a summary, and multipliers if the argument holds for every net."""
    problem, facts = failure.problem, TokenFacts(part, failure.refutation.evidence)
    needs, proof = side_conditions_and_proof(part, facts, [problem])
    _one_way(part, facts, problem, needs, proof, steps)
    if isinstance(problem, Distinct) and proof and (len(proof.facts) > 1 or proof.cases):
        if needs.marking_multiple == 1:
            mirror = f"count {needs.bound} minus its tokens" if needs.bound else "turn the sign of every Δ"
            steps.add(f"If it holds more in {Names(part.lts).state(problem.other)}, {mirror}, and argue the same way.")
        else:
            turned = Distinct(problem.other, problem.state)
            _one_way(part, facts, turned, needs, side_conditions_and_proof(part, facts, [turned])[1], steps)
    multipliers = _multipliers(part.lts, problem, proof) if proof and not needs.side_conditions else None
    return unsolvable_summary(part.lts, problem, needs), multipliers


def _one_way(part: Part, facts: TokenFacts, problem: Problem, needs: Target, proof: Proof | None, steps: Steps) -> None:
    names, first = Names(part.lts, part.folded), steps.add(_supposition(part, problem, needs))
    if proof is None:
        steps.add(f"A search through all whole numbers finds no such {_place(part, needs)} for the witness's edges.")
    elif len(proof.facts) == 1 and proof.facts[0].walk and not proof.cases:
        is_essp = isinstance(problem, Disabled)
        opening = f"{names.label(problem.arguments[1])} fires at the other end of" if is_essp else "Take"
        walk = names.walk(proof.facts[0].walk) + names.proviso(proof.facts[0].walk)
        steps.add(f"{opening} the walk {walk}, which uses each label as often forwards as backwards.")
        steps.add("So the changes cancel, and the place holds the same number of tokens at both ends: a contradiction.")
    else:
        _add_up(facts, proof, steps)
    steps[first - 1] = f"{steps[first - 1]} {facts.notation(' '.join(steps[first:]))}".rstrip()


def _supposition(part: Part, problem: Problem, needs: Target) -> str:
    names = Names(part.lts)
    state, other = problem.arguments
    if isinstance(problem, Disabled):
        consequence = f". Then it holds more tokens wherever {names.label(other)} fires than in {names.state(state)}"
    else:
        consequence = f", say with more tokens in {names.state(state)}"
    return f"Suppose that a {_place(part, needs)} {names.task(problem, 's')}{consequence}."


def _place(part: Part, needs: Target) -> str:
    return kind_of_place(needs) + " of a bounded net" * bool(part.folded)


def _add_up(facts: TokenFacts, proof: Proof, steps: Steps) -> None:
    added = Sum(facts, proof)
    numbers = [
        steps.add(f"Since {fact.reason}, we have {formula}.")
        for fact, formula in zip(proof.facts, added.formulas, strict=True)
    ]
    if added.is_evident:
        steps.add(f"{numbered(numbers).capitalize()} contradict each other, so there is no such place.")
        return
    for sentence in added.endings([f"step {number}" for number in numbers], numbered(numbers)):
        steps.add(sentence)
    steps[-1] += " So there is no such place."


def _multipliers(lts: LTS, problem: Problem, proof: Proof) -> Multipliers:
    """A fact is the effects along its walk, and perhaps an enabled edge less the disabled pair."""

    def named(factors: Counter[int]) -> dict[Edge, int]:
        states, sources, labels, targets = lts.states, lts.source.data, lts.label.data, lts.target.data
        return {(states[sources[e]], lts.labels[labels[e]], states[targets[e]]): n for e, n in factors.items() if n}

    enabled: Counter[int] = Counter()
    effect: Counter[int] = Counter()
    total = 0
    for fact, factor in zip(proof.facts, proof.factors or (), strict=True):
        total += factor * fact.row.least
        if fact.enabled is not None:
            enabled[fact.enabled] += factor
        for edge, direction in fact.walk:
            effect[edge] += factor * direction
    state, other = problem.arguments
    multipliers = Multipliers(named(enabled), named(effect))
    if isinstance(problem, Disabled):
        return replace(multipliers, disabled={(lts.states[state], lts.labels[other]): total})
    return replace(multipliers, distinct={(lts.states[state], lts.states[other]): total})


class ArcReasons:
    """Why no place meets the conditions that a refutation blames."""

    def __init__(self, part: Part) -> None:
        self._part, self._names, self.facts = part, Names(part.lts), TokenFacts(part)

    def against(self, refutation: Refutation) -> str:
        """Sentences that follow a claim, and lead its opposite to a contradiction."""
        blamed, target = sorted(refutation.blamed), self._part.target
        problems = [condition for condition in blamed if isinstance(condition, Problem)]
        arcs = [condition for condition in blamed if not isinstance(condition, Problem)]
        if target.pure and any(Produces(label) in arcs for label in takers(blamed)):
            return "A place cannot both give tokens to a label and get some from it, as the net is to be pure."
        target = replace(target, plain=True) if Light() in arcs else target
        supposed = list(self.facts.of_arcs(blamed, target.is_plain))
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


def _told(facts: list[tuple[str, str]]) -> list[str]:
    """A sentence for each reason and its formula, but one for all labels that take nothing, if they are many."""
    spared = {
        reason.removesuffix(TAKES_NOTHING): formula for reason, formula in facts if reason.endswith(TAKES_NOTHING)
    }
    if len(spared) < 3:
        return [f"Since {reason}, {formula}." for reason, formula in facts]
    together = f"Since {listed(spared)} take nothing from it, {listed(spared.values())}."
    return [together, *_told([fact for fact in facts if not fact[0].endswith(TAKES_NOTHING)])]
