"""The questions of a claim as a decision tree, so that no step is worked out twice, in one process or in several."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import blake2b

from pyasp_bridge.solvers.terms import Term

from .questions import Query
from .shared_cache import SharedCache
from .vocabulary import Facts

_REMEMBERED = 1 << 14


@dataclass(frozen=True)
class Finding:
    refuted: bool
    met_premise: bool
    terms: tuple[Term, ...] = ()
    """The arguments of counterexample/1 if the claim is refuted, and otherwise those of premise/1."""


Step = Finding | tuple[Term, Query]


@dataclass(slots=True)
class DecisionNode:
    """What follows on the answers so far. The nodes form a tree, shared by all instances with the same facts."""

    goals: tuple[str, ...] = ("counterexample", "premise")
    """Those that may still be reached."""
    step: Step | None = None
    after: dict[bool, "DecisionNode"] = field(default_factory=dict)
    key: bytes = b""
    """Its name in a shared cache."""

    def following(self, question: Term, answer: bool) -> "DecisionNode":
        if answer not in self.after:
            # Another process may have asked another question, so that belongs to the key.
            key = self.key and _hashed(self.key + _recurring_digest(question, answer))
            self.after[answer] = DecisionNode(self.goals, key=key)
        return self.after[answer]


class DecisionTrees:
    """Of one claim and class. Its `view` gives what the claim reads, from the facts about labels."""

    def __init__(self, view: Callable[[Facts], Facts]) -> None:
        self._view = view
        self._first = lru_cache(_REMEMBERED)(self._new_tree)
        self.opening = lru_cache(_REMEMBERED)(self._opening)

    def recall(self, node: DecisionNode) -> None:
        """Fill in its step, if another process has worked that out."""

    def share(self, node: DecisionNode) -> None:
        """Let other processes have its step."""

    def _opening(self, label_facts: Facts, labels: int) -> tuple[Facts | None, DecisionNode]:
        """The first node, with the view unless that was not needed to find it."""
        return self._first(self._view(label_facts), labels)

    def _new_tree(self, facts: Facts, labels: int) -> tuple[Facts, DecisionNode]:
        return facts, DecisionNode()


class SharedTrees(DecisionTrees):
    """In the `shared` cache, the claim has this `name` in every process."""

    def __init__(self, view: Callable[[Facts], Facts], shared: SharedCache, name: object) -> None:
        super().__init__(view)
        self._shared, self._name = shared, _digest(name)
        self._first_with_key = lru_cache(_REMEMBERED)(lambda key: DecisionNode(key=key))

    def recall(self, node: DecisionNode) -> None:
        if notice := self._shared.take(node.key):
            node.goals, node.step = _unpacked(notice)

    def share(self, node: DecisionNode) -> None:
        self._shared.post(node.key, _packed(node.goals, node.step))

    def _opening(self, label_facts: Facts, labels: int) -> tuple[Facts | None, DecisionNode]:
        of_labels = self._name + _recurring_digest(label_facts, labels)
        if key := self._shared.take(of_labels):
            return None, self._first_with_key(key)
        facts, node = super()._opening(label_facts, labels)
        self._shared.post(of_labels, node.key)
        return facts, node

    def _new_tree(self, facts: Facts, labels: int) -> tuple[Facts, DecisionNode]:
        return facts, self._first_with_key(_digest(self._name, labels, facts))


def _digest(*values: object) -> bytes:
    return _hashed(repr(values).encode())


_recurring_digest = lru_cache(_REMEMBERED)(_digest)


def _hashed(data: bytes) -> bytes:
    return blake2b(data, digest_size=16).hexdigest().encode()


@lru_cache(_REMEMBERED)
def _packed(goals: tuple[str, ...], step: Step | None) -> bytes:
    return pickle.dumps((goals, step))


@lru_cache(_REMEMBERED)
def _unpacked(notice: bytes) -> tuple[tuple[str, ...], Step]:
    goals, step = pickle.loads(notice)
    return goals, step
