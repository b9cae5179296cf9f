"""Before a run: refuse what could pass by mistake, and warn of options that would change nothing."""

import warnings
from collections.abc import Iterator
from dataclasses import replace

from pyasp_bridge.lint.claims import check_terms
from pyasp_bridge.lint.predicates import heads_of, remark
from pyasp_bridge.models.claim_language import COUNTEREXAMPLE, OF_RULES, QUESTIONS
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp_syntax import outline
from pyasp_bridge.theory.promises import check_promises
from pyasp_bridge.theory.user_files import check_user_files, rule_ids
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.claims.evaluation import Grounded
from pyasp_bridge.workbench.claims.questions import Reading, reading_of
from pyasp_bridge.workbench.claims.vacuity import Guarantees
from pyasp_bridge.workbench.instances.aimed import Aimed
from pyasp_bridge.workbench.instances.sources import Nets, Sample, Source

from .checker import Checker, Job

_NAMES_SHOWN = 4


def vetted_claims(job: Job, class_picks_instances: bool) -> list[Claim]:
    """The job's class and rules have been checked."""
    claims = [Claim(file, job.theory) for file in job.claims]
    ids, named = rule_ids(job.theory), set[Target]()
    for claim in {claim.file.path: claim for claim in claims}.values():
        with claim.named_in_errors():
            named |= check_terms(claim.parsed, claim.constants, ids, lambda *read: reading_of(*read).target)
        named.update(claim.own_classes().values())
        # Unsafe variables show only in grounding, and should do so before any instance is listed.
        Grounded(claim, ())
    for target in sorted((target for target in named if target.is_custom), key=str):
        check_user_files(target, replace(job.theory, without=(), rule_files=()), strict=True)
    for target in filter(None, (job.target, *sorted(named, key=str))):
        check_promises(target, job.theory.constants)
    for cause in (*_idle_options(job, claims, class_picks_instances), *_idle_constants(job, claims, named)):
        warnings.warn(cause, stacklevel=1)
    return claims


def irrefutable_claims(checker: Checker, source: Source | Aimed) -> set[int]:
    """Those that no instance could refute, for what the source guarantees of all. Each draws a warning."""
    job, found = checker.job, set()
    known = [Reading(job.only, job.language)] if job.only else []
    if isinstance(nets := source.population if isinstance(source, Sample) else source, Nets | Aimed):
        target = nets.net_class.target
        known.append(Reading(replace(target, plain=target.plain or (nets.bounds.weight == 1 and not target.is_plain))))
    had = [f"a {reading.target} net{' up to language' * reading.language}" for reading in dict.fromkeys(known)]
    had += ["the properties asked for"] * bool(source.where)
    alike = f"these instances all have {' and '.join(had)}"
    for index, claim in enumerate(checker.claims if had else ()):
        guarantees = [Guarantees(claim, each.reading, known, source.where) for each in checker.evaluators[index]]
        blocked = [rule for rule in claim.rules if all(each.block(rule) for each in guarantees)]
        if blocked and not claim.may_derive(COUNTEREXAMPLE, without=blocked):
            found.add(index)
            warnings.warn(f"{claim.file.name}: {alike}, so none could refute it; check it on others", stacklevel=1)
        for rule in (rule for rule in blocked if heads_of([rule]) & COUNTEREXAMPLE and index not in found):
            remark(f"{alike}, so this rule is not put to the test", rule)
    return found


def _idle_options(job: Job, claims: list[Claim], class_picks_instances: bool) -> Iterator[str]:
    reading = f"{job.target or ''}{' up to language' * job.language}".strip()
    if job.language or (job.target and not class_picks_instances):
        deaf = [c for c in claims if ("class", 1) not in c.uses and (c.uses & QUESTIONS or not c.depends_on_class)]
        if deaf:
            advice = "ask `class(C), solvable(C)` to follow the options, or name it there, as in pure(general)"
            yield f'"{reading}" does not reach the questions of {_names(deaf)}; {advice}'
    if (job.theory.rule_files or job.theory.without) and (deaf := [c for c in claims if not c.reads & OF_RULES]):
        yield f"adding rules or switching them off changes nothing in {_names(deaf)}: no conclusion is read there"
    stating = (c for c in claims if ("for_class", 1) in c.heads and not any(each.language for each in c.classes))
    if idle := [c for c in stating if not c.depends_on_class]:
        yield f"for_class changes nothing in {_names(idle)}; ask `class(C), solvable(C)` to use it"


def _idle_constants(job: Job, claims: list[Claim], named: set[Target]) -> Iterator[str]:
    if not job.theory.constants:
        return
    targets = filter(None, (job.target, *named))
    files = [*job.theory.rule_files, *(file for target in targets for file in target.user_files)]
    used = {part for claim in claims for part in claim.parts()}
    used.update(name for file in files for rule in outline(file)[0] for name in rule.constants)
    yield from (f"no file uses the constant {name}" for name, _ in job.theory.constants if name not in used)


def _names(claims: list[Claim]) -> str:
    more = len(claims) - _NAMES_SHOWN
    return ", ".join(claim.file.name for claim in claims[:_NAMES_SHOWN]) + f" and {more} more" * (more > 0)
