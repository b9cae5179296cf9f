"""Run one claim on one instance: the claim asks, and the oracle answers."""

from collections import defaultdict
from functools import cache, partial
from typing import NamedTuple

from pyasp_bridge.models.claim_language import OF_LABELS, OF_RULES, OF_STATES
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.terms import Term, arguments_of

from .claim import Claim
from .conclusions import Conclusions
from .decision_trees import DecisionNode, DecisionTrees, Finding, SharedTrees, Step
from .oracle import Oracle
from .questions import Query, query_of
from .shared_cache import SharedCache
from .vocabulary import Facts, state_facts


class Exchange(NamedTuple):
    question: Term
    query: Query
    answer: bool


class Evaluator:
    """Of one claim, with the rules of one class."""

    def __init__(
        self, claim: Claim, conclusions: Conclusions, shared: SharedCache | None = None, name: object = None
    ) -> None:
        """On the `shared`, it has this `name` in every process."""
        self.claim, self.reading = claim, conclusions.reading
        self._reads_states = not OF_STATES.isdisjoint(claim.reads)
        self._reads_labels = not claim.reads.isdisjoint(OF_LABELS | OF_RULES)
        self._view = partial(conclusions.view, reads=claim.reads, rule=claim.file.rule)
        self._trees = (
            SharedTrees(self._view, shared, name) if shared and not self._reads_states else DecisionTrees(self._view)
        )

    def run(self, oracle: Oracle, deadline: Deadline = NEVER) -> tuple[Finding, list[Exchange]]:
        instance = oracle.instance
        # Up to language the rules see the minimal automaton, as they do in synthesis.
        label_facts = (
            (oracle.of_language if self.reading.language else oracle).label_facts if self._reads_labels else ()
        )
        facts, node = self._trees.opening(label_facts, instance.labels)
        if self._reads_states:
            assert facts is not None, "only shared nodes come without their facts"
            facts, node = (*facts, *state_facts(instance)), DecisionNode()
        grounded = None
        exchanges: list[Exchange] = []
        while True:
            if node.step is None:
                self._trees.recall(node)
            if node.step is None:
                # A claim that reads no states can name only the initial one.
                sizes = {"label": instance.labels, "state": instance.states if self._reads_states else 1}
                facts = self._view(label_facts) if facts is None else facts
                grounded = grounded or Grounded(self.claim, facts, deadline)
                node.step = grounded.next_step(node, exchanges, sizes)
                self._trees.share(node)
            if isinstance(node.step, Finding):
                return node.step, exchanges
            question, query = node.step
            exchanges.append(Exchange(question, query, answer := oracle.answer(query)))
            node = node.following(question, answer)


class Grounded:
    """A claim with the facts of an instance."""

    def __init__(self, claim: Claim, facts: Facts, deadline: Deadline = NEVER) -> None:
        self._claim = claim
        self._program = claim.program(facts, deadline)
        self._literal = cache(self._program.literal)
        self._demands: dict[Term, list[Term]] = defaultdict(list)
        for demand, is_fact in sorted(self._program.atoms("demand", 2), key=repr):
            if not is_fact:
                raise InputError(
                    "a demand must follow from the facts alone, with no question or choice", claim.file.path
                )
            name, constraint = arguments_of(demand)
            self._demands[name].append(constraint)

    def next_step(self, node: DecisionNode, told: list[Exchange], sizes: dict[str, int]) -> Step:
        """An answer set counts once all the questions that it asks have been answered."""
        literal = self._literal
        assumptions = [literal(("_answer", question)) * (1 if answer else -1) for question, _, answer in told]
        answered = {exchange.question for exchange in told}
        for goal in node.goals:
            shown = self._program.shown([literal(f"_wants_{goal}"), *assumptions])
            if shown is None:
                node.goals = node.goals[1:]
                continue
            atoms = [atom for atom in shown if isinstance(atom, tuple)]
            if waiting := [atom[1:] for atom in atoms if atom[0] == "_asked" and atom[2] not in answered]:
                _, question = min(waiting, key=lambda asked: (asked[0], repr(asked[1])))
                with self._claim.named_in_errors():
                    return question, query_of(question, self._demands, sizes)
            terms = sorted((atom[1] for atom in atoms if atom[0] == goal), key=repr)
            return Finding(goal == "counterexample", True, tuple(terms))
        return Finding(False, False)
