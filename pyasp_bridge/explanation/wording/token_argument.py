"""Why no place solves one separation problem: an argument by counting tokens, and the same as multipliers."""

from collections import Counter
from dataclasses import replace

from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.models.explanation import Edge, Multipliers
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Disabled, Distinct, Problem
from pyasp_bridge.synthesis.question import Unsolvable

from .phrases import Names, Steps, kind_of_place, numbered, unsolvable_summary
from .token_facts import TokenFacts
from .token_proofs import Proof, Sum, side_conditions_and_proof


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
