"""Run one claim on one instance: the claim asks, and the oracle answers.

What a claim asks next depends only on the facts that it reads and on the answers so far. So its steps are kept as a
decision tree, which serves all instances with the same facts, and clingo runs only where a branch is new.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from typing import NamedTuple

from pyasp_bridge.models.claim_language import OF_LABELS, OF_RULES, OF_STATES
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.terms import Term, arguments_of

from .claim import Claim
from .conclusions import Conclusions
from .oracle import Oracle
from .questions import Query, query_of
from .shared_cache import SharedCache, key_of
from .vocabulary import Facts, state_facts

_GOALS = ("counterexample", "premise")


class Finding(NamedTuple):
    refuted: bool
    met_premise: bool
    terms: tuple[Term, ...] = ()
    """The arguments of counterexample/1 if the claim is refuted, and otherwise those of premise/1."""


class Exchange(NamedTuple):
    question: Term
    query: Query
    answer: bool


class _Asking(NamedTuple):
    question: Term
    query: Query
    goals: tuple[str, ...]
    """Those that may still be reached."""


@dataclass(slots=True)
class _DecisionNode:
    key: bytes | None = None
    """Its name in a shared cache."""
    step: Finding | _Asking | None = None
    after: dict[bool, "_DecisionNode"] = field(default_factory=dict)

    def following(self, question: Term, answer: bool) -> "_DecisionNode":
        if answer not in self.after:
            # Another process may have asked another question, so that belongs to the key.
            self.after[answer] = _DecisionNode(self.key and key_of(self.key, key_of(question, answer)))
        return self.after[answer]


class Evaluator:
    """Of one claim, with the rules of one class. In the `shared` cache, it has this `name` in every process."""

    def __init__(
        self, claim: Claim, conclusions: Conclusions, shared: SharedCache | None = None, name: tuple[int, ...] = ()
    ) -> None:
        self.claim, self.reading, self._shared, self._name = claim, conclusions.reading, shared, name
        self._reads_states = not OF_STATES.isdisjoint(claim.reads)
        self._reads_labels = not claim.reads.isdisjoint(OF_LABELS | OF_RULES)
        self._view = partial(conclusions.view, reads=claim.reads, rule=claim.file.rule)
        remembered = lru_cache(conclusions.reuse.decision_trees)
        self._root_for = remembered(self._root)
        self._tree_named = remembered(lambda name: _DecisionNode(name if shared else None))

    def run(self, oracle: Oracle) -> tuple[Finding, list[Exchange]]:
        instance, label_facts = oracle.instance, self._label_facts(oracle)
        # No two instances have the same states.
        node = _DecisionNode() if self._reads_states else self._root_for(label_facts, instance.labels)
        exchanges: list[Exchange] = []
        goals: tuple[str, ...] = _GOALS
        grounded = None

        def next_step() -> Finding | _Asking:
            nonlocal grounded
            if grounded is None:
                states = state_facts(instance) if self._reads_states else ()
                grounded = Grounded(self.claim, (*self._view(label_facts), *states), oracle.run)
            # A claim that reads no states can name only the initial one.
            sizes = {"label": instance.labels, "state": instance.states if self._reads_states else 1}
            return grounded.next_step(goals, exchanges, sizes)

        while True:
            if node.step is None:
                node.step = self._shared.cached(node.key, next_step) if self._shared and node.key else next_step()
            if isinstance(node.step, Finding):
                return node.step, exchanges
            question, query, goals = node.step
            exchanges.append(Exchange(question, query, answer := oracle.answer(query)))
            node = node.following(question, answer)

    def _label_facts(self, oracle: Oracle) -> Facts:
        if not self._reads_labels:
            return ()
        # Up to language the rules see the minimal automaton, as they do in synthesis.
        return (oracle.of_language if self.reading.language else oracle).label_facts

    def _root(self, label_facts: Facts, labels: int) -> _DecisionNode:
        """A tree is named by what the claim reads. That takes the rules to find, so the name is shared too."""
        if not self._shared:
            return self._tree_named((labels, self._view(label_facts)))
        key = key_of(self._name, key_of(labels, label_facts))
        return self._tree_named(self._shared.cached(key, lambda: key_of(self._name, labels, self._view(label_facts))))


class Grounded:
    """A claim with the facts of an instance."""

    def __init__(self, claim: Claim, facts: Facts, deadline: Deadline = NEVER) -> None:
        self._claim, self._program = claim, claim.program(facts, deadline)
        self._literal: Callable[[Term], int] = cache(self._program.literal)
        self._demands: dict[Term, list[Term]] = defaultdict(list)
        for demand, is_fact in sorted(self._program.atoms("demand", 2), key=repr):
            if not is_fact:
                cause = "a demand must follow from the facts alone, with no question or choice"
                raise InputError(cause, claim.file.path)
            name, constraint = arguments_of(demand)
            self._demands[name].append(constraint)

    def next_step(self, goals: tuple[str, ...], told: list[Exchange], sizes: dict[str, int]) -> Finding | _Asking:
        """An answer set counts once all the questions that it asks have been answered."""
        assumptions = [self._literal(("_answer", question)) * (1 if answer else -1) for question, _, answer in told]
        answered = {exchange.question for exchange in told}
        for missed, goal in enumerate(goals):
            shown = self._program.shown([self._literal(f"_wants_{goal}"), *assumptions])
            if shown is None:
                continue
            atoms = [atom for atom in shown if isinstance(atom, tuple)]
            if waiting := [atom[1:] for atom in atoms if atom[0] == "_asked" and atom[2] not in answered]:
                _, question = min(waiting, key=lambda asked: (asked[0], repr(asked[1])))
                with self._claim.named_in_errors():
                    return _Asking(question, query_of(question, self._demands, sizes), goals[missed:])
            terms = sorted((atom[1] for atom in atoms if atom[0] == goal), key=repr)
            return Finding(goal == "counterexample", True, tuple(terms))
        return Finding(False, False)
