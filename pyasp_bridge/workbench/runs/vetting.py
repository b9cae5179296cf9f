"""Before a run: refuse what could pass by mistake, and warn of options that would change nothing."""

import warnings
from collections.abc import Iterator
from dataclasses import replace

from pyasp_bridge.lint.claims import check_terms
from pyasp_bridge.models.claim_language import OF_RULES, QUESTIONS
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp_syntax import outline
from pyasp_bridge.theory.user_files import check_user_files, rule_ids
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.claims.evaluation import Grounded
from pyasp_bridge.workbench.claims.questions import reading_of

from .checker import Job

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
    for remark in (*_idle_options(job, claims, class_picks_instances), *_idle_constants(job, claims, named)):
        warnings.warn(remark, stacklevel=1)
    return claims


def _idle_options(job: Job, claims: list[Claim], class_picks_instances: bool) -> Iterator[str]:
    reading = f"{job.target or ''}{' up to language' * job.language}".strip()
    if job.language or (job.target and not class_picks_instances):
        deaf = [c for c in claims if ("class", 1) not in c.uses and (c.uses & QUESTIONS or not c.depends_on_class)]
        if deaf:
            advice = "ask `class(C), solvable(C)` to follow the options, or name it there, as in pure(general)"
            yield f'"{reading}" does not reach the questions of {_names(deaf)}; {advice}'
    if (job.theory.rule_files or job.theory.without) and (deaf := [c for c in claims if not c.reads & OF_RULES]):
        yield f"adding rules or switching them off changes nothing in {_names(deaf)}: no conclusion is read there"
    if idle := [c for c in claims if ("for_class", 1) in c.heads and not c.depends_on_class]:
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
