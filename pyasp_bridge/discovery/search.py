"""Alternate between the combinations of facts that nets show, and proofs that they show no others.

Small LTS give the first combinations that are shown. A minimal pattern that matches none of them is a guess at a rule,
and goes to random nets, and then to the prover. A counterexample shows further combinations, and the next guess
is narrower. A proof covers the combinations that the pattern matches.
It ends when each is shown or covered.
"""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, reduce
from itertools import count, islice
from tempfile import TemporaryDirectory

import numpy as np

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import InputError, InternalError, UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.proofs import Discovering, Proving
from pyasp_bridge.models.tuning.workbench import Reuse
from pyasp_bridge.proofs.counterexamples import Refuter
from pyasp_bridge.proofs.proving import ClaimProver
from pyasp_bridge.solvers.asp import Program
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.promises import check_promises
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.workbench.checking import job_of
from pyasp_bridge.workbench.claims.catalogue import ClaimFile
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.claims.conclusions import Conclusions
from pyasp_bridge.workbench.claims.oracle import ANY_NET, Oracle, Oracles
from pyasp_bridge.workbench.claims.questions import Query, Reading
from pyasp_bridge.workbench.instances.instance import Instance, label_name
from pyasp_bridge.workbench.instances.small_lts import small_lts

from .patterns import Combinations, Facts
from .random_nets import RandomNets
from .rules import DiscoveredRule, Discovery

LABELS = (2, 3)
_RANDOM_NETS_TRIED = 8


def discovered(
    target: Target, theory: Theory, labels: int, time_limit: float | None, progress: Callable[[int], None] | None = None
) -> Discovery:
    """`progress` hears how many guesses have been decided."""
    if type(labels) is not int or labels not in LABELS:
        raise InputError(f"rules are looked for on 2 or 3 labels, not on {labels!r}")
    tuning = Discovering()
    # The small LTS have all been gone through before a guess is made.
    run = Run(time_limit, tuning=[Proving(enumeration=0, rounds=tuning.rounds, proof=tuning.proof)])
    with TemporaryDirectory(prefix="petrasp-") as folder:
        return _Search(target, theory, run, folder, progress or (lambda _: None)).discovery(labels)


class _Search:
    def __init__(self, target: Target, theory: Theory, run: Run, folder: str, progress: Callable[[int], None]) -> None:
        job = job_of((), target, theory, solvable=False, time_limit=None, up_to="isomorphism")
        check_promises(target, theory.constants)
        self._target, self._run, self._folder, self._progress = target, run, folder, progress
        self._prover, self._oracles = ClaimProver(job), Oracles(theory.constants, budget=run)
        # A rule without loss is not proved.
        necessary = replace(job.theory, without=(*theory.without, "without_loss"))
        self._in_force = Conclusions(Reading(target), necessary, run.tuned(Reuse))
        self._taken = set(self._prover.declared(target))
        states = run.tuned(Discovering).states
        self._examples = cache(lambda labels: [*map(self._oracles.of, small_lts(states, labels, True))])
        self._random_nets = cache(lambda labels: RandomNets(labels, target, theory.constants, run))
        self._guesses = count(1)
        self._laws: list[DiscoveredRule] = []
        """What is true of every LTS."""
        self._rules: list[DiscoveredRule] = []

    def discovery(self, labels: int) -> Discovery:
        found = Discovery(self._target, labels)
        try:
            for facts in map(Facts, LABELS[: LABELS.index(labels) + 1]):
                with self._run.stage(f"rules about {facts.labels} labels"):
                    found.rules += self._new_rules(facts, found)
        except UndecidedError as limit:
            found.stopped = str(limit)
        ids = (name for name in (f"discovered({number})" for number in count(1)) if name not in self._taken)
        for rule in found.rules:
            rule.id = next(ids)
        return found

    def _new_rules(self, facts: Facts, found: Discovery) -> Iterator[DiscoveredRule]:
        self._cover(facts, facts.of_some_lts(), ~facts.none(), self._laws)
        impossible = _covered(facts, [law for law in self._laws if law.proved])
        shown = self._shown_by_small_lts(facts)
        before = self._refuted_by_rules(facts, ~impossible)
        earlier = _covered(facts, found.rules)
        wanted, known = ~(impossible | before | earlier), len(self._rules)
        self._cover(facts, shown, wanted, self._rules)
        new = _needed(facts, self._rules[known:], wanted)
        for rule in new:
            rule.lts = self._smallest(facts, _covered(facts, [rule]) & wanted)
        yield from new
        # That the rules in force are right is not taken on trust.
        self._cover(facts, shown, ~impossible, self._rules)
        if (before & shown).any():
            raise InputError("the rules in force refute an LTS that has a net; `petrasp check rules` finds it")
        proved = _covered(facts, [rule for rule in self._rules if rule.proved]) & ~impossible
        kinds = {
            "shown": shown,
            "in_no_lts": impossible,
            "refuted_before": proved & before,
            "refuted_now": proved & ~before,
            "open": ~(shown | impossible | proved),
        }
        if (shown & (impossible | proved)).any():
            raise InternalError("a net shows facts that were proved impossible")
        found.combinations = {kind: int(combinations.sum()) for kind, combinations in kinds.items()}

    def _cover(self, facts: Facts, shown: Combinations, wanted: Combinations, rules: list[DiscoveredRule]) -> None:
        """Add to the `rules`, and to what is `shown`, until each wanted combination has one of the two."""
        while (left := wanted & ~shown & ~_covered(facts, rules)).any():
            rule = DiscoveredRule(facts.labels, facts.literals(facts.widest_unshown(shown, left)))
            is_of_nets = rules is not self._laws
            claim = self._claim(rule.body + ", class(Class), solvable(Class)" * is_of_nets)
            found = self._random_counterexample(rule, claim) if is_of_nets else None
            if not found:
                judgement = self._prover.judgement(claim, self._run)
                found = Instance.of_lts(judgement.counterexample.lts) if judgement.counterexample else None
            self._run.log("%s: %s", "refuted" if found else judgement.verdict, ", ".join(rule.facts))
            if found:
                self._show(facts, shown, self._oracles.of(found))
            else:
                self._run.check()
                rules.append(replace(rule, proved=judgement.verdict == "proved", reason=judgement.reason))

    def _claim(self, body: str) -> Claim:
        self._progress(number := next(self._guesses))
        with open(path := os.path.join(self._folder, f"{number}.lp"), "w", encoding="utf-8") as file:
            file.write(f"counterexample :- {body}.\n")
        return Claim(ClaimFile("the rule", path))

    def _random_counterexample(self, rule: DiscoveredRule, claim: Claim) -> Instance | None:
        refuter = Refuter(self._prover.checker(claim, Reading(self._target), self._run), self._run)
        models = islice(self._random_nets(rule._labels).showing(rule._literals), _RANDOM_NETS_TRIED)
        return next(filter(None, map(refuter.by_model, models)), None)

    def _shown_by_small_lts(self, facts: Facts) -> Combinations:
        shown = facts.none()
        for oracle in self._examples(facts.labels):
            self._run.check()
            is_new = not all(shown[combination] for combination in _combinations(facts, oracle))
            if is_new and self._solves(self._target, oracle):
                self._show(facts, shown, oracle)
        return shown

    def _solves(self, target: Target, oracle: Oracle) -> bool:
        try:
            return oracle.answer(Query(target))
        except UndecidedError:
            self._run.check()
            return False

    @staticmethod
    def _show(facts: Facts, shown: Combinations, oracle: Oracle) -> None:
        for combination in _combinations(facts, oracle):
            shown[combination] = True

    def _refuted_by_rules(self, facts: Facts, among: Combinations) -> Combinations:
        refuted = facts.none()
        labels = [(name, label) for name in ("label", "occurs") for label in range(facts.labels)]
        for true, alike in facts.representatives(among):
            self._run.check()
            if self._in_force.view((*labels, *true), {("contradiction", 0)}, None):
                refuted |= alike
        return refuted

    def _smallest(self, facts: Facts, wanted: Combinations) -> LTS | None:
        examples = self._examples(facts.labels)
        if matching := [oracle for oracle in examples if any(wanted[c] for c in _combinations(facts, oracle))]:
            return next((oracle for oracle in matching if self._solves(ANY_NET, oracle)), matching[0]).instance.to_lts()
        given: list[Term] = [("label", label) for label in range(facts.labels)]
        for number, (true, _) in enumerate(facts.representatives(wanted)):
            given += [("wanted", number), *(("fact", number, fact) for fact in true)]
        tuning = self._run.tuned(Discovering)
        for states in range(1, tuning.example_states + 1):
            program = Program(
                [asp_file("proofs/smallest.lp")], [*given, *(("state", s) for s in range(states))], self._run
            )
            if answer := program.best(tuning.example_conflicts):
                return LTS.from_edges(
                    [(str(s), label_name(a), str(t)) for s, a, t in sorted(answer.numbers("edge"))], "0"
                )
        return None


def _combinations(facts: Facts, oracle: Oracle) -> set[tuple[int, ...]]:
    return facts.shown_by(set(oracle.label_facts), oracle.instance.labels)


def _covered(facts: Facts, rules: list[DiscoveredRule]) -> Combinations:
    return reduce(np.logical_or, (facts.matching(rule._literals, rule._labels) for rule in rules), facts.none())


def _needed(facts: Facts, rules: list[DiscoveredRule], wanted: Combinations) -> list[DiscoveredRule]:
    """Without those whose work the others do. A conjecture does not do that of a proved rule."""
    kept = list(rules)
    for rule in reversed(rules):
        others = [other for other in kept if other is not rule and (other.proved or not rule.proved)]
        if not (_covered(facts, [rule]) & wanted & ~_covered(facts, others)).any():
            kept = [other for other in kept if other is not rule]
    return kept
