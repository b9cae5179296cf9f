"""Synthesis, from an LTS to a result."""

from collections import Counter
from dataclasses import dataclass, replace

from .deadline import Deadline
from .errors import InputError, UndecidedError
from .facts.defects import Defect
from .facts.specification import Specification
from .models.lts import LTS, require_lts
from .models.result import Result
from .models.target import Target
from .solvers.conditions import Region
from .synthesis.question import Failure, Question
from .synthesis.solve import decide, solve, verified_net
from .synthesis.theory import EVERY_RULE, Theory

# Looking for smaller or further nets can take very long, so it is limited even where no limit is asked for.
EXTRA_SEARCH_SECONDS = 60
# So is shrinking a witness, which may be huge by nature.
SHRINK_SECONDS = 20


@dataclass(frozen=True)
class Wishes:
    """What is wanted beyond a verdict and one net."""

    minimal_witness: bool = False
    fewest_places: bool = False
    solutions: int = 1
    rule_work: bool = False
    all_problems: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.solutions, int) or self.solutions < 1:
            raise InputError(f"the number of solutions must be a whole number, at least 1, not {self.solutions!r}")


def synthesize(
    lts: LTS,
    net_class: str = "brac",
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    time_limit: float | None = None,
    minimize: bool = False,
    solutions: int = 1,
) -> Result:
    """Find a net of the class whose reachability graph is isomorphic to the LTS, or the reason why there is none.

    `plain`, `pure` and `bound` narrow the class. After `time_limit` seconds the verdict is "unknown". `minimize` asks
    for the fewest places, and `solutions` for up to that many nets with different preset structures.

    >>> lts = LTS.from_edges([("idle", "start", "busy"), ("busy", "stop", "idle")], initial="idle")
    >>> result = synthesize(lts, "brac")
    >>> result.verdict, len(result.net.places)
    ('solvable', 2)
    """
    wishes = Wishes(fewest_places=minimize, solutions=solutions)
    return answer(lts, checked_target(net_class, plain, pure, bound), EVERY_RULE, Deadline(time_limit), wishes)


def explain(
    lts: LTS,
    net_class: str = "brac",
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    time_limit: float | None = None,
    all_problems: bool = False,
) -> Result:
    """As `synthesize`, with the argument for a failure, and its witness shrunk until no item can be dropped.

    Shrinking stops after 20 s, unless `time_limit` says otherwise. `all_problems` also lists every unsolvable
    separation problem.

    >>> lts = LTS.from_edges([("0", "a", "1"), ("1", "a", "0")], initial="0")
    >>> why = explain(lts, "general").explanation
    >>> why.distinct, why.minimal
    ((('0', '1'),), True)
    """
    wishes = Wishes(minimal_witness=True, all_problems=all_problems)
    return answer(lts, checked_target(net_class, plain, pure, bound), EVERY_RULE, Deadline(time_limit), wishes)


def checked_target(net_class: str, plain: bool, pure: bool, bound: int | None) -> Target:
    target = Target(net_class, plain, pure, bound)
    if target.is_custom:
        from .synthesis.user_files import check_user_files

        check_user_files(target, EVERY_RULE)
    return target


def answer(lts: LTS, target: Target, theory: Theory, deadline: Deadline, wishes: Wishes) -> Result:
    require_lts(lts)
    stats: Counter[str] = Counter()
    try:
        deadline.check()
        spec = Specification.of_whole(lts, deadline)
        if not isinstance(spec, Specification):
            return _defective(lts, spec, target, theory, deadline, wishes)
        question = Question(spec, target, theory, deadline, stats=stats)
        if wishes.rule_work:
            from .synthesis.work import rule_work

            stats.update({"systems solved": 0, **rule_work(question)})
        result = _answer(question, wishes)
    except UndecidedError as limit:
        result = Result("unknown", target, lts, notes=(str(limit),))
    return replace(result, stats=dict(stats))


def _answer(question: Question, wishes: Wishes) -> Result:
    outcome = solve(question)
    if isinstance(outcome, list):
        return _solved(question, outcome, wishes)
    if not question.theory.rule_files:
        return _failed(question, outcome, wishes)
    # A user's rules may be wrong, so a failure counts as a proof only if it stands without them.
    unaided = _unaided(question)
    second_opinion = decide(unaided)
    if not isinstance(second_opinion, list):
        return _failed(unaided, second_opinion, wishes)
    verified_net(unaided, second_opinion)
    result = _failed(question, outcome, wishes)
    files = ", ".join(question.theory.rule_files)
    note = f"your rules ({files}) cause this verdict: without them a verified {question.target} net exists"
    return replace(result, caused_by_user_rules=True, notes=(note, *result.notes))


def _unaided(question: Question) -> Question:
    return replace(question, theory=replace(question.theory, rule_files=()))


def _solved(question: Question, regions: list[Region], wishes: Wishes) -> Result:
    notes, proved, others = [], None, []
    if not question.deadline.remaining():
        notes.append("the time limit was reached while tidying the net, so it may have places to spare")
    # What is said of all nets must not rest on the user's rules.
    question = _unaided(question)
    if not question.deadline.is_set:
        question = replace(question, deadline=Deadline(EXTRA_SEARCH_SECONDS))
    if wishes.fewest_places:
        from .synthesis.optimise import fewest_places

        regions, proved = fewest_places(question, regions)
        question = replace(question, place_limit=len(regions))
        notes.append("no net has fewer places" if proved else "it was not proved that no net has fewer places")
    if wishes.solutions > 1:
        from .synthesis.optimise import other_solutions

        try:
            for other in other_solutions(question, regions):
                others.append(verified_net(question, other))
                if len(others) + 1 == wishes.solutions:
                    break
            else:
                notes.append("no further preset structure was found")
        except UndecidedError as limit:
            notes.append(f"there may be more solutions: {limit}")
    return Result(
        "solvable",
        question.target,
        question.spec.lts,
        verified_net(question, regions),
        alternatives=tuple(others),
        fewest_places=proved,
        notes=tuple(notes),
    )


def _failed(question: Question, failure: Failure, wishes: Wishes) -> Result:
    if wishes.minimal_witness:
        from .explanation.in_full import explain_failure_in_full

        explanation = explain_failure_in_full(question, failure, SHRINK_SECONDS)
    else:
        from .explanation.summary import explain_failure

        explanation = explain_failure(question, failure)
    if wishes.all_problems:
        from .explanation.all_problems import unsolvable_problems

        explanation = replace(explanation, unsolvable_problems=unsolvable_problems(question))
    return Result("unsolvable", question.target, question.spec.lts, explanation=explanation)


def _defective(lts: LTS, defect: Defect, target: Target, theory: Theory, deadline: Deadline, wishes: Wishes) -> Result:
    if wishes.minimal_witness:
        from .explanation.cores import Judge
        from .explanation.in_full import explain_defect_in_full

        explanation = explain_defect_in_full(Judge(lts, target, theory, deadline), defect, SHRINK_SECONDS)
    else:
        from .explanation.summary import explain_defect

        explanation = explain_defect(lts, defect)
    notes = ("separation problems are listed only for a deterministic, reachable LTS",) if wishes.all_problems else ()
    return Result("unsolvable", target, lts, explanation=explanation, notes=notes)
