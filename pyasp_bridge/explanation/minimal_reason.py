"""The reason worked out: a minimal witness, the argument for it, and the classes that do solve the LTS."""

from contextlib import suppress
from dataclasses import replace
from math import inf

from pyasp_bridge.graphs.defects import Defect, Nondeterminism
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.synthesis.question import Failure, Question, Unsolvable
from pyasp_bridge.verifier.certificate import multiplier_fault

from .first_reason import Outline, outline, reason_for_defect, witness_of_branching
from .wider_classes import WiderClasses, wider_classes
from .witnesses.cores import WitnessCheck, shrink
from .witnesses.witness import Part, Witness, has_folded_edges, is_folded
from .wording.phrases import Steps, for_bounded_nets
from .wording.token_argument import argue_by_tokens


def worked_out(question: Question, found: Outline, *, with_wider: bool = True) -> Explanation:
    spec = question.spec
    if not found.witness:
        return found.explanation
    check = WitnessCheck(spec.lts, question.target, question.theory, question.run)
    with question.run.stage("the explanation"):
        witness, minimal = _shrunk(check, found.witness)
        folded = {edge for edge in witness.edges if is_folded(spec, edge)}
        explanation = _argued(check, witness, folded, found, minimal)
        if not with_wider:
            return explanation
        # Multipliers rule out every net, so there is nothing to search.
        wider = WiderClasses(settled=True) if explanation.multipliers else wider_classes(question)
    outlook = wider.sentence(
        "language" if spec.distinct == () else "reachability graph",
        only_bounded=bool(folded) if explanation.multipliers else has_folded_edges(spec),
    )
    return replace(explanation, outlook=outlook, solvable_in=tuple(map(str, wider.solving)))


def minimal_reason(question: Question, failure: Failure, *, with_wider: bool = True) -> Explanation:
    return worked_out(question, outline(question, failure), with_wider=with_wider)


def minimal_reason_for_defect(check: WitnessCheck, defect: Defect) -> Explanation:
    explanation = reason_for_defect(check.lts, defect)
    if not isinstance(defect, Nondeterminism):
        return explanation
    witness, minimal = _shrunk(check, witness_of_branching(check.lts, defect))
    argued = _argued(check, witness, set(), Outline(check.lts, explanation.summary, witness), minimal)
    return replace(argued, summary=explanation.summary, steps=explanation.steps)


def _shrunk(check: WitnessCheck, witness: Witness) -> tuple[Witness, bool]:
    """The user's time limit takes the place of the usual budget. Some of any limit is kept for the words."""
    run, tuning, minimal = check.run, check.run.tuned(Explaining), False
    if run.is_set:
        check = replace(check, run=run.with_time_limit(tuning.shrinking_share * run.remaining()))
    work = min(inf if run.is_set else tuning.shrinking_work, tuning.shrinking_share * run.work_left)
    with run.stage(f"shrinking a witness of {len(witness):,} items"), run.budget(work):
        witness, minimal = shrink(check, witness)
    run.log("%d items are left%s", len(witness), ", and each is needed" * minimal)
    return witness, minimal


def _argued(check: WitnessCheck, witness: Witness, folded: set[int], found: Outline, minimal: bool) -> Explanation:
    explanation = replace(replace(found, witness=witness).explanation, minimal=minimal)
    with suppress(UndecidedError), check.run.stage("the argument"):
        return _with_argument(check, check.part(witness, folded), explanation, found)
    return explanation


def _with_argument(check: WitnessCheck, part: Part, explanation: Explanation, found: Outline) -> Explanation:
    steps, multipliers, by_rules = Steps(), None, found.by_rules
    told = by_rules is not None and part.witness.is_told_by(by_rules.examples.witness)
    failure = check.failure(part, in_class=not told)
    if failure is None and told:
        return explanation
    if failure is None:
        raise InternalError("a net meets the witness that was to rule all nets out")
    if isinstance(failure, Unsolvable):
        summary, multipliers = argue_by_tokens(part, failure, steps)
        if multipliers and (fault := multiplier_fault(explanation, multipliers)):
            raise InternalError(f"the multipliers failed verification: {fault}")
    else:
        from .wording.place_argument import PlaceArgument

        summary = PlaceArgument(part, steps).argue(check.question(part), failure)
    if by_rules:
        steps.add("That settles it. On the whole LTS, the rules give a second argument:")
        by_rules.repeat_in(steps)
    summary = for_bounded_nets(summary) if part.folded else summary
    return replace(explanation, summary=summary, steps=tuple(steps), multipliers=multipliers)
