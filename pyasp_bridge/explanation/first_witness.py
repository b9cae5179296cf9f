"""A valid witness for a conflict, with no effort to make it small."""

from dataclasses import replace

import numpy as np

from ..synthesis.question import Conflict, Question
from ..synthesis.solve import decide
from .cores import Judge, definitions_of
from .rule_argument import RuleArgument
from .showing import Showing
from .witness import Witness, used_by

# Showing every relation among more labels than this is no cheaper than a search on the whole LTS.
_MOST_LABELS = 8
_ABOUT_LABELS = ("consumes", "not_consumes", "at_most", "all_disabled", "all_disabled_beside")


def witness_of_conflict(question: Question, failure: Conflict, argument: RuleArgument | None) -> Witness | None:
    """None if the class definition admits a net, so that a user's rules alone are to blame."""
    spec = question.spec
    # A conflict leans on rules, which do not carry over to a part. So the part must show what they concluded.
    judge = Judge(spec.lts, question.target, question.theory, question.deadline)
    candidate = argument.showing.witness if argument else used_by(spec, failure)
    if witness := judge.core(candidate):
        return witness
    labels = argument.labels if argument else _labels_of(question, failure)
    if len(labels) <= _MOST_LABELS:
        candidate |= Showing(spec).everything_among(labels)
        if witness := judge.core(candidate):
            return witness
    outcome = decide(replace(question, theory=definitions_of(question.theory)), used_by(spec, failure).problems)
    return None if isinstance(outcome, list) else used_by(spec, outcome)


def _labels_of(question: Question, conflict: Conflict) -> list[int]:
    """The labels that the conflict's problems are about, and those that they are in conflict with."""
    blamed = [*conflict.problems, *(condition for cut in conflict.cuts for condition in cut.blamed)]
    labels = {condition[2] for condition in blamed if condition[0] == "disabled"}
    labels |= {label for condition in blamed if condition[0] in _ABOUT_LABELS for label in condition[1:]}
    disables = question.spec.enabling.disables
    rivals = np.nonzero((disables | disables.T)[sorted(labels)])[1].tolist()
    return sorted(labels.union(rivals))
