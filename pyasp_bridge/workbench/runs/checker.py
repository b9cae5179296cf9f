"""Check claims on a list of instances."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.workbench import Reuse
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.theory.selection import EVERY_RULE, Theory
from pyasp_bridge.workbench.claims.catalogue import ClaimFile
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.claims.conclusions import Conclusions
from pyasp_bridge.workbench.claims.evaluation import Evaluator, Exchange, Finding
from pyasp_bridge.workbench.claims.oracle import ANY_NET, Oracle, Oracles
from pyasp_bridge.workbench.claims.questions import Query, Reading
from pyasp_bridge.workbench.claims.shared_cache import SharedCache
from pyasp_bridge.workbench.instances.instance import Instance

from .tally import Tally

_Evaluation = tuple[Reading, Finding, list[Exchange]]


@dataclass(frozen=True)
class Job:
    claims: tuple[ClaimFile, ...]
    theory: Theory = EVERY_RULE
    target: Target | None = None
    """Takes the place of the classes that each claim names."""
    only: Target | None = None
    """Instances that this does not solve are passed over."""
    time_limit: float | None = None
    language: bool = False
    """Whether the classes of the run are read up to language."""


class Checker:
    """Once the `budget` is spent, it raises UndecidedError."""

    def __init__(
        self, job: Job, claims: Sequence[Claim] = (), budget: Run | None = None, shared: SharedCache | None = None
    ) -> None:
        self.job, self._shared = job, shared
        self._refuted_in: dict[int, int] = {}
        self.claims = list(claims) or [Claim(file, job.theory) for file in job.claims]
        self._oracles = Oracles(job.theory.constants, job.time_limit, budget)
        self.budget = self._oracles.run
        conclusions = cache(lambda reading: Conclusions(reading, job.theory, self.budget.tuned(Reuse)))
        self.evaluators = [
            [Evaluator(claim, conclusions(each), shared, (index, at)) for at, each in enumerate(self._classes(claim))]
            for index, claim in enumerate(self.claims)
        ]
        self._only = job.only and Query(job.only, language=job.language)
        self._needs = [self._need(claim) for claim in self.claims]

    @property
    def solvable_only(self) -> bool:
        """Whether only instances with an isomorphic net matter."""
        needs = [self._only] if self._only else self._needs
        return all(need and not need.language for need in needs)

    def check(self, instances: Sequence[Instance], wanted: Sequence[int], shard: int = 0) -> dict[int, Tally]:
        """`wanted` has the indices of the claims to check. One that an earlier `shard` has refuted may get no tally."""
        tallies = self._still_open({index: Tally() for index in wanted}, shard)
        for instance in instances if wanted else ():
            self._count(self._oracles.of(instance), tallies)
            tallies = self._still_open(tallies, shard)
        return tallies

    def probe(self, graph: Instance, wanted: Sequence[int]) -> tuple[list[int], Hashable]:
        """Those of the claims whose premise the graph of a net meets, and how its labels relate."""
        oracle, tallies = self._oracles.of(graph), {index: Tally() for index in wanted}
        oracle.know(Query(ANY_NET), True)
        self._count(oracle, tallies)
        return [index for index, tally in tallies.items() if tally.met_premise], oracle.label_facts

    def refutation(self, index: int, oracle: Oracle) -> _Evaluation:
        """The questions behind a counterexample that was found before."""
        for found in self._findings(index, oracle):
            if found[1].refuted:
                return found
        name, edges = self.claims[index].file.name, list(oracle.instance.edges())
        raise InternalError(f"a second search does not find {name} refuted by {edges}")

    def _still_open(self, tallies: dict[int, Tally], shard: int) -> dict[int, Tally]:
        """Counting stops at a counterexample. So the processes tell each other of one, and later shards drop it."""
        if not self._shared:
            return tallies
        first = self._refuted_in
        for index, tally in tallies.items():
            if tally.counterexample and shard < first.get(index, shard + 1):
                first[index] = shard
                self._shared.put(b"refuted-%d" % index, shard)
        self._shared.exchange()
        for index in tallies:
            if (other := self._shared.take(b"refuted-%d" % index)) is not None:
                first[index] = min(other, first.get(index, other))
        return {index: tally for index, tally in tallies.items() if first.get(index, shard) >= shard}

    def _count(self, oracle: Oracle, tallies: dict[int, Tally]) -> None:
        self.budget.check()
        for index, tally in tallies.items():
            try:
                if tally.counterexample or ((need := self._needs[index]) and not oracle.answer(need)):
                    continue
                if self._only and not oracle.answer(self._only):
                    return
                findings = [finding for _, finding, _ in self._findings(index, oracle)]
            except UndecidedError:
                self.budget.check()
                tally.add(Tally(instances=1, undecided=1))
                continue
            tally.instances += 1
            tally.met_premise += any(finding.met_premise for finding in findings)
            if findings and findings[-1].refuted:
                tally.counterexample = oracle.instance
            elif terms := {term for finding in findings for term in finding.terms}:
                tally.premises.update(map(term_text, terms))

    def _findings(self, index: int, oracle: Oracle) -> Iterator[_Evaluation]:
        """For each class in turn, up to a refutation. An undecided class does not hide a later one's refutation."""
        undecided, required = None, self.claims[index].required_properties
        if required and not required.holds(oracle.instance):
            return
        for evaluator in self.evaluators[index]:
            try:
                finding, exchanges = evaluator.run(oracle)
            except UndecidedError as limit:
                undecided = limit
                continue
            yield evaluator.reading, finding, exchanges
            if finding.refuted:
                return
        if undecided:
            raise undecided

    def _classes(self, claim: Claim) -> list[Reading]:
        readings = [Reading(self.job.target)] if self.job.target else claim.classes
        return [Reading(reading.target, True) for reading in readings] if self._by_language(claim) else readings

    def _by_language(self, claim: Claim) -> bool:
        return self.job.language and claim.depends_on_class

    def _need(self, claim: Claim) -> Query | None:
        """What is true of every instance that may refute the claim."""
        language = claim.speaks_of_languages or self._by_language(claim)
        return Query(ANY_NET, language=language) if claim.needs_a_net else None
