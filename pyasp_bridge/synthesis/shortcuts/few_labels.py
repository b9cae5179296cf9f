"""Run the rules on a few labels first. On all labels they take long where many are in conflict."""

from collections import defaultdict
from dataclasses import replace

from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.synthesis.question import Misfit, Question
from pyasp_bridge.theory.derivation import derive_from
from pyasp_bridge.theory.facts import side_condition_facts

# Where fewer pairs of labels disable each other or themselves, the rules are as quick on all labels.
_FEW_CONFLICTS = 60


def refuted_on_few_labels(question: Question) -> Misfit | None:
    """Takes one conflict of each kind. What necessary rules conclude of some labels holds whatever the others do."""
    spec, enabling, target = question.spec, question.spec.enabling, question.target
    if len(enabling.disables) < _FEW_CONFLICTS:
        return None
    implied = set(enabling.implies.pairs())
    kinds: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for a, b in enabling.disables.pairs():
        if a != b:
            kinds[((a, b) in implied) + ((b, a) in implied)].append((a, b))
    chosen = [pairs[0] for pairs in kinds.values()]
    # Where one label is stricter than the other, it may take a third to contradict the class.
    for label in kinds[1][0] if kinds[1] else ():
        chosen += [pair for pair in kinds[1] if pair[0] == label][:2]
    labels = sorted({label for pair in chosen for label in pair})
    if not labels:
        return None
    facts: list[Term] = [*side_condition_facts(target), *((name, a) for name in ("label", "occurs") for a in labels)]
    facts += [("self_loop", a) for a in labels if enabling.self_loop[a]]
    for name, relation in (("implies", enabling.implies), ("disables", enabling.disables)):
        facts += [(name, a, b) for a in labels for b in labels if a != b and relation[a, b]]
    facts += [("class_has", "shared_markings")] * (spec.distinct == ())
    theory = replace(question.theory, without=(*question.theory.without, "without_loss"))
    facts += [("switched_off", term) for term in theory.without]
    derivation = derive_from(facts, target, theory, question.run)
    return Misfit((), (), derivation=derivation) if "contradiction" in derivation.first else None
