"""From names of claims and bounds to reports: the steps that `petrasp check` and `check` share."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass, field, replace

from pyasp_bridge.answers.relations import whole_specification
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.theory.user_files import check_user_files

from .claims.catalogue import ClaimFile, find_claims
from .claims.claim import Claim
from .claims.oracle import ANY_NET
from .claims.questions import Reading
from .instances.aimed import Aimed
from .instances.bounds import NAMES, Bounds
from .instances.instance import Instance
from .instances.reach import Watcher
from .instances.sources import Given, Source, are_nets, words_of
from .instances.words import spelt
from .runs import workers
from .runs.checker import Checker, Job
from .runs.counterexample import examine
from .runs.report import Report, Reports
from .runs.run import run
from .runs.vetting import irrefutable_claims, vetted_claims


@dataclass(frozen=True)
class RunOptions:
    """How the work is done, and how much of it."""

    budget: Run = field(default_factory=Run)
    jobs: int = 1
    scheduler: str | None = None
    checkpoint: str | None = None
    part: tuple[int, int] = (1, 1)


def job_of(
    claims: Iterable[str | ClaimFile],
    target: Target | None,
    theory: Theory,
    *,
    solvable: bool,
    time_limit: float | None,
    up_to: str,
) -> Job:
    if up_to not in ("isomorphism", "language"):
        raise InputError(f"claims are checked up to isomorphism or language, not {up_to!r}")
    # A time limit that is no number is refused here, not in the middle of the run.
    Deadline(time_limit)
    check_user_files(target or ANY_NET, theory, strict=True)
    theory = replace(theory, rule_files=tuple(map(os.path.abspath, theory.rule_files)))
    files = tuple(find_claims(claims, theory))
    return Job(files, theory, target, (target or ANY_NET) if solvable else None, time_limit, up_to == "language")


def source_for(job: Job, bounds: Bounds, on: Sequence[tuple[LTS, str | None]] | None) -> Source | Aimed:
    """`on` has the user's own LTS, each with its file if it has one."""
    if on is None:
        return bounds.aimed(bounds.aim) if bounds.aim else bounds.source(job.target, job.theory.constants)
    bounds.refuse(NAMES, "does not go with {}", "on")
    for lts, path in on:
        try:
            whole_specification(lts, NEVER)
        except InputError as error:
            raise InputError(error.cause, path) from None
    return Given(tuple(Instance.of_lts(lts) for lts, _ in on), bounds.where)


def checked(
    job: Job,
    source: Source | Aimed,
    how: RunOptions,
    watching: Callable[[], AbstractContextManager[Watcher]] = lambda: nullcontext(lambda _: None),
) -> Reports:
    with ExitStack() as stack:
        is_pooled = how.jobs > 1 and not how.scheduler
        hire = stack.enter_context(workers.in_processes(how.jobs)) if is_pooled else workers.Workers
        checker = Checker(job, vetted_claims(job, are_nets(source) or job.only is not None), how.budget)
        irrefutable = irrefutable_claims(checker, source)
        hands = stack.enter_context(workers.on_cluster(checker, how.scheduler)) if how.scheduler else hire(checker)
        watcher = stack.enter_context(watching())
        tallies, stop = run(checker, source, hands, part=how.part, checkpoint_file=how.checkpoint, watcher=watcher)
    reports = []
    for index, (claim, tally) in enumerate(zip(checker.claims, tallies, strict=True)):
        instance = tally.counterexample
        found = examine(checker, index, instance, spelt(instance) if words_of(source) else None) if instance else None
        classes = [str(evaluator.reading) for evaluator in checker.evaluators[index]] if claim.depends_on_class else []
        provable = _reach(job, claim, checker.evaluators[index][0].reading) if tally.verdict != "refuted" else bool
        reports.append(Report.of(claim, classes, tally, found, stop is not None, index not in irrefutable, provable))
    only = f", if a {job.only} net solves them{' up to language' * job.language}" if job.only else ""
    return Reports(reports, f"{source}{only}" + ", part {} of {}".format(*how.part) * (how.part[1] > 1), stop)


def _reach(job: Job, claim: Claim, reading: Reading) -> Callable[[], bool]:
    from .claims.translation import Translator

    return Translator(job.theory).reach(claim, reading)
