"""A valid witness for a misfit, with no effort to make it small."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import decide
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import AtMost, Consumes, Disabled, DisabledInBulk, NotConsumes
from pyasp_bridge.synthesis.question import Misfit, Question

from .cores import WitnessCheck
from .relation_examples import RelationExamples
from .witness import Witness, used_by

_ABOUT_LABELS = Consumes | NotConsumes | AtMost | DisabledInBulk


def witness_of_misfit(question: Question, failure: Misfit, shown: tuple[Witness, list[int]] | None) -> Witness | None:
    """None if the class definition admits a net, so that a user's rules alone are to blame.

    `shown` has the examples and the labels of a derivation by the rules, if there is one.
    """
    spec = question.spec
    check = WitnessCheck(spec.lts, question.target, question.theory, question.run)
    for candidate in _candidates(question, failure, shown):
        question.run.log("a candidate of %d items", len(candidate))
        if witness := check.core(candidate):
            return witness
    question.run.log("the whole LTS, by the class definition alone")
    outcome = decide(replace(question, theory=question.theory.without_rules), used_by(spec, failure).problems)
    return None if isinstance(outcome, list) else used_by(spec, outcome)


def _candidates(question: Question, misfit: Misfit, shown: tuple[Witness, list[int]] | None) -> Iterator[Witness]:
    """A misfit leans on rules, which do not carry over to a part. So these show ever more of what they concluded."""
    spec, most = question.spec, question.run.tuned(Explaining).most_related_labels
    candidate = shown[0] if shown else used_by(spec, misfit)
    yield candidate
    if not shown and (kept_apart := _kept_apart(spec, misfit)):
        yield candidate | kept_apart
    labels = shown[1] if shown else _labels_of(question, misfit)
    if len(labels) <= 2 * most:
        examples = RelationExamples(spec)
        examples.everything_among(labels)
        if len(labels) <= most:
            yield candidate | examples.witness
        if spec.label_count > most:
            examples.independence_among(labels)
            yield candidate | examples.witness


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
