"""How much the rules did for a question, for those who experiment with them."""

from collections import Counter

from pyasp_bridge.theory.derivation import derive, normal_form

from .question import Question


def rule_statistics(question: Question) -> Counter[str]:
    """Counts of what the rules conclude before the search. The unconstrained classes run none."""
    counts = Counter(dict.fromkeys(("rules fired", "dashed edges", "edges settled"), 0))
    if question.arcs_matter:
        derivation = derive(question.spec, question.target, question.theory, question.run)
        dashed = [fact[1:] for fact in derivation.first if isinstance(fact, tuple) and fact[0] == "dashed"]
        counts["rules fired"], counts["dashed edges"] = len(derivation.steps), len(dashed)
        counts["edges settled"] = sum(
            any(normal_form((relation, *edge)) in derivation.first for relation in ("included", "disjoint"))
            for edge in dashed
        )
        counts.update(f"fired {step.rule}" for step in derivation.steps)
    return counts
