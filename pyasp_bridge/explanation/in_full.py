"""An explanation in full: a minimal witness, the argument for it, and the classes that do solve the LTS."""

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from ..deadline import Deadline
from ..errors import InternalError, UndecidedError
from ..facts.defects import Defect, Nondeterminism
from ..models.explanation import Explanation
from ..synthesis.question import Failure, Question, Unsolvable
from ..verifier.certificate import multiplier_fault
from .cores import Judge, shrink
from .summary import Outline, explain_defect, outline, witness_of_branching
from .token_argument import argue_by_tokens
from .wider_classes import Wider, wider_classes
from .witness import Witness
from .words import Steps

if TYPE_CHECKING:
    from .rule_argument import RuleArgument

# Of a time limit, this much of what is left may go to shrinking. The rest is for the words.
_SHRINK_SHARE = 0.8


def explain_failure_in_full(question: Question, failure: Failure, seconds: float) -> Explanation:
    """`seconds` limits the shrinking where the question has no time limit."""
    found = outline(question, failure)
    if not found.witness:
        return found.in_words
    judge = Judge(question.spec.lts, question.target, question.theory, question.deadline)
    explanation = _argued(judge, found.witness, found, seconds)
    if explanation.multipliers:
        wider = Wider(settled=True)
    else:
        wider = wider_classes(question.spec, question.target, question.deadline)
    steps = (*explanation.steps, *filter(None, [wider.sentence]))
    return replace(explanation, steps=steps, solvable_in=tuple(map(str, wider.solving)))


def explain_defect_in_full(judge: Judge, defect: Defect, seconds: float) -> Explanation:
    explanation = explain_defect(judge.lts, defect)
    if not isinstance(defect, Nondeterminism):
        return explanation
    argued = _argued(judge, witness_of_branching(judge.lts, defect), Outline(explanation.summary, None), seconds)
    return replace(argued, summary=explanation.summary, steps=explanation.steps)


def _argued(judge: Judge, first: Witness, found: Outline, seconds: float) -> Explanation:
    seconds = _SHRINK_SHARE * judge.deadline.remaining() if judge.deadline.is_set else seconds
    witness, minimal = shrink(replace(judge, deadline=Deadline(seconds)), first)
    explanation = witness.named(judge.lts, replace(found.in_words, minimal=minimal))
    with suppress(UndecidedError):
        return _with_argument(judge, witness, explanation, found.by_rules)
    return explanation


def _with_argument(
    judge: Judge, witness: Witness, explanation: Explanation, by_rules: "RuleArgument | None"
) -> Explanation:
    part, steps, multipliers = judge.part(witness), Steps(), None
    told = by_rules is not None and witness.is_told_by(by_rules.showing.witness)
    failure = judge.failure(part, in_class=not told)
    if failure is None and told:
        return explanation
    if failure is None:
        raise InternalError("a net meets the witness that was to rule all nets out")
    if isinstance(failure, Unsolvable):
        summary, multipliers = argue_by_tokens(part, failure, steps)
        if multipliers and (fault := multiplier_fault(explanation, multipliers)):
            raise InternalError(f"the multipliers failed verification: {fault}")
    else:
        from .place_argument import PlaceArgument

        summary = PlaceArgument(part, steps).argue(failure)
    if by_rules:
        steps.add("That settles it. On the whole LTS, the rules give a second argument:")
        by_rules.repeat_in(steps)
    return replace(explanation, summary=summary, steps=tuple(steps), multipliers=multipliers)
