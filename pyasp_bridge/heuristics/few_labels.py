"""Run the rules on a few labels first. On all labels they take long where many are in conflict.

If a and b disable each other, and each is somewhere enabled without the other, the rules for wcp find a contradiction
in these two alone. The 500 other labels of a model add nothing to that, but their facts take seconds to ground. What
necessary rules conclude of some labels holds whatever the others do.
"""

from collections import defaultdict
from dataclasses import replace

from pyasp_bridge.graphs.enabling import Enabling
from pyasp_bridge.models.tuning.search import Proposing
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.synthesis.question import Misfit
from pyasp_bridge.synthesis.search import Proposer
from pyasp_bridge.theory.facts import side_condition_facts

from .needs import constrained_arcs, many_labels, shipped_theory


class FewLabels(Proposer):
    name = "few labels"
    needs = (many_labels, constrained_arcs, shipped_theory)

    def answer(self) -> Misfit | None:
        from pyasp_bridge.theory.derivation import derive_from

        question, enabling, target = self.question, self.question.spec.enabling, self.question.target
        if len(enabling.disables) < question.run.tuned(Proposing).few_conflicts or not (labels := _sample(enabling)):
            return None
        facts: list[Term] = [
            *side_condition_facts(target),
            *((name, a) for name in ("label", "occurs") for a in labels),
        ]
        facts += [("self_loop", a) for a in labels if enabling.self_loop[a]]
        for name, relation in (("implies", enabling.implies), ("disables", enabling.disables)):
            facts += [(name, a, b) for a in labels for b in labels if a != b and relation[a, b]]
        facts += [("class_has", "shared_markings")] * (question.spec.distinct == ())
        theory = replace(question.theory, without=(*question.theory.without, "without_loss"))
        facts += [("switched_off", term) for term in theory.without]
        derivation = derive_from(facts, target, theory, question.run)
        return Misfit((), (), derivation=derivation) if "contradiction" in derivation.first else None


def _sample(enabling: Enabling) -> list[int]:
    """The labels of one conflict of each kind: neither, one or each of its labels implies the other."""
    implied = set(enabling.implies.pairs())
    kinds: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for a, b in enabling.disables.pairs():
        if a != b:
            kinds[((a, b) in implied) + ((b, a) in implied)].append((a, b))
    chosen = [pairs[0] for pairs in kinds.values()]
    # Where one label is stricter than the other, it may take a third to contradict the class.
    for label in kinds[1][0] if kinds[1] else ():
        chosen += [pair for pair in kinds[1] if pair[0] == label][:2]
    return sorted({label for pair in chosen for label in pair})
