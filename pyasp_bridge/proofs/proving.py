"""Decide claims for all nets: the steps that `petrasp prove` and `prove` share."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from pyasp_bridge.graphs.reachability import explore
from pyasp_bridge.logic.claims import Case
from pyasp_bridge.logic.finite_models import FiniteModel
from pyasp_bridge.logic.formulas import UntranslatableError
from pyasp_bridge.logic.proof import Attempt, Proof, axioms
from pyasp_bridge.models.claim_language import OUTPUTS
from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.models.tuning.proofs import Proving
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.solvers.asp_syntax import outline
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.derivation import derive_from
from pyasp_bridge.theory.promises import Breach, Promise, examined, promises_of
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.theory.user_files import check_user_files
from pyasp_bridge.workbench.checking import job_of
from pyasp_bridge.workbench.claims.catalogue import NECESSARY, ClaimFile, find_claims
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.claims.questions import Reading
from pyasp_bridge.workbench.claims.translation import Translator
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.runs.checker import Checker, Job
from pyasp_bridge.workbench.runs.counterexample import Counterexample, examine
from pyasp_bridge.workbench.runs.vetting import vetted_claims

from .counterexamples import Refuter, sizes_of
from .report import CaseProof, Judgement, Judgements

PROMISES = "promises"


def judged(
    names: Sequence[str | ClaimFile], target: Target | None, theory: Theory, time_limit: float | None
) -> Judgements:
    """A name is one that `check` takes, or stands for the promises of a class. The limit is for each."""
    classes = {name: found for name in names if (found := _class_named(name, target))}
    judgements: list[Judgement] = []
    for named in classes.values():
        check_user_files(named, replace(theory, rule_files=(), without=()), strict=True)
        promises = [promise for part in named.parts for promise in promises_of(part, named)]
        if not promises:
            raise InputError(f"the class {named.net_class} makes no promise, such as lies_within")
        judgements += (_of_promise(promise, theory, Run(time_limit)) for promise in promises)
    if claims := [name for name in names if name not in classes]:
        job = job_of(claims, target, theory, solvable=False, time_limit=None, up_to="isomorphism")
        prover = ClaimProver(job)
        thorough = len(job.claims) <= Proving().thorough_claims
        # A rule that was not named itself is passed over where it is not in force.
        asked = find_claims([name for name in claims if name != NECESSARY], job.theory)
        vetted = [claim for claim in vetted_claims(job, False) if claim.file in asked or prover.readings(claim)]
        judgements += (prover.judgement(claim, Run(time_limit), thorough=thorough) for claim in vetted)
    return Judgements(judgements)


def _class_named(name: str | ClaimFile, target: Target | None) -> Target | None:
    if name == PROMISES:
        if not target:
            raise InputError("name the class whose promises are meant")
        return target
    if isinstance(name, str) and name.endswith(".lp") and os.path.isfile(name):
        heads = {head.signature for rule in outline(name)[0] for head in rule.heads}
        is_class = heads.isdisjoint(OUTPUTS) and any(h in ("violation", "class_has", "lies_within") for h, _ in heads)
        return Target(name) if is_class else None
    return Target(name) if isinstance(name, str) and name in ALL_CLASSES else None


def _of_promise(promise: Promise, theory: Theory, run: Run) -> Judgement:
    name = f"{promise.inner.net_class}: {promise.statement}"
    outer = promise.outer.name or "free of crossing postsets"
    judgement = Judgement(name, f"Every {promise.inner} net is {outer}.")
    try:
        outcome = examined(promise, theory.constants, run)
    except (UntranslatableError, UndecidedError) as cause:
        return judgement.left_open(str(cause))
    if isinstance(outcome, Breach):
        found = Counterexample(explore(outcome.net), Reading(promise.inner), [outcome.fault], [], outcome.net)
        return judgement.refuted_by(found)
    if outcome is None:
        return judgement.left_open("{}:{}: neither a proof nor a small net was found".format(*promise.location))
    outcome.shrink(Run(), 0)
    return judgement.proved_by([CaseProof(None, outcome)])


class ClaimProver:
    """For the class and the rules of a job."""

    def __init__(self, job: Job) -> None:
        self._job, self._translator, self._axioms = job, Translator(job.theory), axioms()
        self.declared = cache(lambda target: derive_from(self._translator.facts(target), target, job.theory).rules)

    def judgement(self, claim: Claim, run: Run, *, thorough: bool = False) -> Judgement:
        """A `thorough` proof takes further steps to do without a condition."""
        readings = self.readings(claim)
        judgement = Judgement(claim.file.name, claim.sentence, [str(r) for r in readings if claim.depends_on_class])
        if not readings:
            return judgement.left_open("the rule is not in force for this class, so it claims nothing")
        try:
            with run.stage(f"proving {claim.file.name}"):
                judgement = _Decision(self, claim, readings, run).judgement(judgement, thorough)
        except UndecidedError as limit:
            return judgement.left_open(str(limit))
        return replace(
            judgement, reason=judgement.reason and judgement.reason.replace(claim.file.path, claim.file.name)
        )

    def cases(self, claim: Claim, reading: Reading) -> list[Case]:
        """Raises UntranslatableError."""
        return list(self._translator.translation(claim, reading).cases())

    def attempt(self, case: Case, run: Run) -> Attempt:
        return Attempt(case, self._axioms, run)

    def checker(self, claim: Claim, reading: Reading, run: Run) -> Checker:
        job = replace(self._job, claims=(claim.file,))
        if claim.depends_on_class:
            job = replace(job, target=reading.target, language=reading.language)
        return Checker(job, [claim], run)

    def readings(self, claim: Claim) -> list[Reading]:
        """Those of `check`. A rule that is in force for none of them is proved for the widest classes where it is."""
        readings = [Reading(self._job.target)] if self._job.target else claim.classes
        if claim.file.rule is None:
            # Up to language the facts about labels are those of the minimal automaton, whatever the class.
            return readings if claim.depends_on_class else [*{r.language: r for r in reversed(readings)}.values()]
        if (in_force := self._in_force(claim.file.rule, readings)) or self._job.target:
            return in_force
        others = self._in_force(claim.file.rule, (Reading(Target(name)) for name in ALL_CLASSES))
        names = {reading.target.name for reading in others}
        return [reading for reading in others if len(names & reading.target.within) == 1]

    def _in_force(self, rule: Term, readings: Iterable[Reading]) -> list[Reading]:
        """A rule that is not declared always is."""
        declared = ((reading, self.declared(reading.target)) for reading in readings)
        return [reading for reading, rules in declared if (known := rules.get(term_text(rule))) is None or known.active]


class _Decision:
    """Rounds of growing effort, each with proofs first and then the search for a counterexample."""

    def __init__(self, prover: ClaimProver, claim: Claim, readings: list[Reading], run: Run) -> None:
        self._run, self._tuning = run, run.tuned(Proving)
        self._checkers = {reading: prover.checker(claim, reading, run) for reading in readings}
        self._refuters = {reading: Refuter(checker, run) for reading, checker in self._checkers.items()}
        self._class_of = {reading: str(reading) if claim.depends_on_class else None for reading in readings}
        self._untranslated: dict[Reading, str] = {}
        self._unproved: list[tuple[Reading, Case]] = []
        self._attempts: dict[Case, Attempt] = {}
        self._outcomes: dict[Case, Proof | FiniteModel | None] = {}
        for reading in readings:
            try:
                for case in prover.cases(claim, reading):
                    self._unproved.append((reading, case))
                    self._attempts[case] = prover.attempt(case, run)
            except UntranslatableError as cause:
                self._untranslated[reading] = str(cause)
        self._proofs: list[tuple[Reading, Proof]] = []

    def judgement(self, judgement: Judgement, thorough: bool) -> Judgement:
        for level in range(self._tuning.most_rounds if self._run.is_set else self._tuning.rounds):
            for reading, found in self._round(level):
                if found:
                    return judgement.refuted_by(examine(self._checkers[reading], 0, found, None))
            if not (self._unproved or self._untranslated):
                return judgement.proved_by(self._shrunk(self._tuning.shrinking * thorough))
        return judgement.left_open(next(iter(self._untranslated.values()), None) or self._obstacle())

    def _round(self, level: int) -> Iterator[tuple[Reading, Instance | None]]:
        for reading, case in list(self._unproved):
            if case in self._attempts and not self._outcomes.get(case):
                self._outcomes[case] = self._attempts[case].outcome(self._tuning.proof * 4**level)
            if isinstance(outcome := self._outcomes.get(case), Proof):
                self._unproved.remove((reading, case))
                self._proofs.append((reading, outcome))
                continue
            self._run.log("no proof of the case in line %d", case.location[1])
            refuter = self._refuters[reading]
            if not level:
                yield reading, refuter.by_enumeration(level)
            yield reading, refuter.by_finite_models(case, sizes_of(level), level)
            if outcome:
                yield reading, refuter.by_model(outcome)
        for reading in dict.fromkeys((*self._untranslated, *(reading for reading, _ in self._unproved))):
            yield reading, self._refuters[reading].by_enumeration(level)

    def _shrunk(self, work: float) -> list[CaseProof]:
        with suppress(UndecidedError):
            for _, proof in self._proofs:
                proof.shrink(self._run, work)
        return [CaseProof(self._class_of[reading], proof) for reading, proof in self._proofs]

    def _obstacle(self) -> str:
        case = self._unproved[0][1]
        if case.denies_a_net:
            cause = "this asks for a net that may differ from every one at hand, and a proof cannot build one"
        elif self._outcomes.get(case):
            cause = "the axioms do not rule this out, and no counterexample was found"
        else:
            cause = "neither a proof nor a counterexample was found; a time limit allows more work"
        return "{}:{}: {}".format(*case.location, cause)
