"""A valid witness for a misfit, with no effort to make it small."""

from dataclasses import replace
from itertools import product

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.regions.conditions import AtMost, Consumes, Disabled, DisabledInBulk, NotConsumes
from pyasp_bridge.synthesis.question import Misfit, Question
from pyasp_bridge.synthesis.solve import decide

from .cores import WitnessCheck, definitions_of
from .relation_examples import RelationExamples
from .witness import Witness, used_by

# Showing every relation among more labels than this is no cheaper than a search on the whole LTS.
_MOST_LABELS = 8
_ABOUT_LABELS = Consumes | NotConsumes | AtMost | DisabledInBulk


def witness_of_misfit(question: Question, failure: Misfit, shown: tuple[Witness, list[int]] | None) -> Witness | None:
    """None if the class definition admits a net, so that a user's rules alone are to blame.

    `shown` has the examples and the labels of a derivation by the rules, if there is one.
    """
    spec = question.spec
    # A misfit leans on rules, which do not carry over to a part. So the part must show what they concluded.
    check = WitnessCheck(spec.lts, question.target, question.theory, question.deadline)
    candidate = shown[0] if shown else used_by(spec, failure)
    if witness := check.core(candidate):
        return witness
    if not shown and (kept_apart := _kept_apart(spec, failure)) and (witness := check.core(candidate | kept_apart)):
        return witness
    labels = shown[1] if shown else _labels_of(question, failure)
    if len(labels) <= _MOST_LABELS:
        candidate |= RelationExamples(spec).everything_among(labels)
        if witness := check.core(candidate):
            return witness
    if len(labels) <= 2 * _MOST_LABELS and spec.label_count > _MOST_LABELS:
        examples = RelationExamples(spec)
        examples.everything_among(labels)
        if witness := check.core(candidate | examples.independence_among(labels)):
            return witness
    outcome = decide(replace(question, theory=definitions_of(question.theory)), used_by(spec, failure).problems)
    return None if isinstance(outcome, list) else used_by(spec, outcome)


def _kept_apart(spec: Specification, misfit: Misfit) -> Witness:
    """Why the rules let no label share a problem's place that its cut would need: each is enabled without the other."""
    examples, implies = RelationExamples(spec), spec.enabling.implies
    for cut in misfit.cuts:
        subjects = {condition.label for condition in cut.blamed if isinstance(condition, Disabled)}
        spared = [condition.label for condition in cut.blamed if isinstance(condition, NotConsumes)]
        for subject, other in product(sorted(subjects), sorted(spared)):
            for a, b in ((other, subject), (subject, other)):
                if spec.enabling.occurs[a] and not implies[a, b]:
                    examples.alone(a, b)
    return examples.witness


def _labels_of(question: Question, misfit: Misfit) -> list[int]:
    """The labels that the misfit's problems are about, and those that they are in conflict with."""
    blamed = [*misfit.problems, *(condition for cut in misfit.cuts for condition in cut.blamed)]
    labels = {condition.label for condition in blamed if isinstance(condition, Disabled)}
    labels |= {label for condition in blamed if isinstance(condition, _ABOUT_LABELS) for label in condition.arguments}
    disables = question.spec.enabling.disables
    rivals = [other for label in labels for other in (*disables.before(label), *disables.after(label))]
    return sorted(labels.union(rivals))
