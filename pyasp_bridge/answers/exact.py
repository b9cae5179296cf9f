"""The exact search on an LTS as it stands, with its outcome as a result."""

from dataclasses import replace

from pyasp_bridge.graphs.defects import Defect
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import decide, solve
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.question import Failure, Question
from pyasp_bridge.synthesis.solve import verified_net
from pyasp_bridge.theory.selection import Theory

from .options import SynthesisOptions

# Looking for smaller or further nets can take very long, so it is limited even where no limit is asked for.
EXTRA_SEARCH_SECONDS = 60


def exact_answer(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    """States must be told apart only up to isomorphism. Raises UndecidedError at a limit."""
    run.check()
    spec = Specification.of_whole(lts, run, separate_states=options.up_to == "isomorphism")
    if not isinstance(spec, Specification):
        return _defective(lts, spec, target, theory, run, options)
    question = Question(spec, target, theory, run)
    if options.rule_statistics:
        from pyasp_bridge.synthesis.rule_statistics import rule_statistics

        # Of several searches, the last one's rules are shown.
        for name, count in {"systems solved": run.stats["systems solved"], **rule_statistics(question)}.items():
            run.stats[name] = count
    return _answer(question, options)


def _answer(question: Question, options: SynthesisOptions) -> Result:
    outcome = solve(question)
    if isinstance(outcome, list):
        return _solved(question, outcome, options)
    if not question.theory.rule_files:
        return _failed(question, outcome, options)
    # A user's rules may be wrong, so a failure counts as a proof only if it stands without them.
    unaided = _unaided(question)
    second_opinion = decide(unaided)
    if not isinstance(second_opinion, list):
        return _failed(unaided, second_opinion, options)
    verified_net(unaided, second_opinion)
    result = _failed(question, outcome, options)
    files = ", ".join(question.theory.rule_files)
    note = f"your rules ({files}) cause this verdict: without them a verified {question.target} net exists"
    return replace(result, caused_by_user_rules=True, notes=(note, *result.notes))


def _unaided(question: Question) -> Question:
    return replace(question, theory=replace(question.theory, rule_files=()))


def _solved(question: Question, regions: list[Region], options: SynthesisOptions) -> Result:
    notes, proved, others = [], None, []
    if not question.run.remaining():
        notes.append("the time limit was reached while tidying the net, so it may have places to spare")
    # What is said of all nets must not rest on the user's rules.
    question = _unaided(question)
    if not question.run.is_set:
        question = replace(question, run=question.run.with_time_limit(EXTRA_SEARCH_SECONDS))
    if options.fewest_places:
        from .further_nets import fewest_places

        regions, proved = fewest_places(question, regions)
        question = replace(question, place_limit=len(regions))
        notes.append("no net has fewer places" if proved else "it was not proved that no net has fewer places")
    if options.solutions > 1:
        from .further_nets import other_solutions

        try:
            for other in other_solutions(question, regions):
                others.append(verified_net(question, other))
                if len(others) + 1 == options.solutions:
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


def _failed(question: Question, failure: Failure, options: SynthesisOptions) -> Result:
    from pyasp_bridge.explanation.first_reason import outline

    asked = replace(question, run=question.run.with_time_limit(0)) if options.verdict_alone else question
    found = outline(asked, failure, thorough=options.minimal_witness or options.needs_witness)
    explanation, notes = found.explanation, () if options.verdict_alone else found.notes
    if options.minimal_witness:
        from pyasp_bridge.explanation.minimal_reason import worked_out

        explanation = worked_out(question, found, with_wider=options.wider_classes)
    if options.all_problems:
        from pyasp_bridge.explanation.witnesses.all_problems import unsolvable_problems

        explanation = replace(explanation, unsolvable_problems=unsolvable_problems(question))
    return Result("unsolvable", question.target, question.spec.lts, explanation=explanation, notes=notes)


def _defective(lts: LTS, defect: Defect, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    if options.minimal_witness:
        from pyasp_bridge.explanation.minimal_reason import minimal_reason_for_defect
        from pyasp_bridge.explanation.witnesses.cores import WitnessCheck

        explanation = minimal_reason_for_defect(WitnessCheck(lts, target, theory, run), defect)
    else:
        from pyasp_bridge.explanation.first_reason import reason_for_defect

        explanation = reason_for_defect(lts, defect)
    notes = ("separation problems are listed only for a deterministic, reachable LTS",) if options.all_problems else ()
    return Result("unsolvable", target, lts, explanation=explanation, notes=notes)
