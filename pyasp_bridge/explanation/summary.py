"""The cause of a failure in one sentence."""

from ..facts.defects import Defect, Nondeterminism
from ..models.explanation import Explanation
from ..models.lts import LTS
from ..solvers.conditions import Condition
from ..synthesis.question import Failure, Question, Unsolvable


def explain_defect(lts: LTS, defect: Defect) -> Explanation:
    if isinstance(defect, Nondeterminism):
        state, label = lts.states[lts.source[defect.edge]], lts.labels[lts.label[defect.edge]]
        return Explanation(f"state {state} has two edges with label {label}")
    return Explanation(f"state {lts.states[defect.state]} cannot be reached")


def explain_failure(question: Question, failure: Failure, *, minimal: bool) -> Explanation:
    lts = question.spec.lts
    if isinstance(failure, Unsolvable):
        return Explanation(f"no place can {_task(lts, failure.problem)}")
    from ..synthesis.derivation import derive

    if steps := derive(question.spec, question.target, question.theory, question.deadline).trace("contradiction"):
        return Explanation(f"{steps[-1].rule} rules out every net", tuple(step.rule for step in steps))
    return Explanation("no places fit together that " + " and ".join(_task(lts, p) for p in failure.problems))


def _task(lts: LTS, problem: Condition) -> str:
    kind, first, second = problem
    if kind == "disabled":
        return f"disable {lts.labels[second]} in state {lts.states[first]}"
    return f"tell states {lts.states[first]} and {lts.states[second]} apart"
