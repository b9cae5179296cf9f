"""What is known of the course of a dialogue, so that no step is worked out twice, in one process or in several."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import blake2b

from pyasp_bridge.solvers.terms import Term

from .noticeboard import Noticeboard
from .questions import Query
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
class Turn:
    """What follows on the answers so far. The turns form a tree, shared by all instances with the same facts."""

    goals: tuple[str, ...] = ("counterexample", "premise")
    """Those that may still be reached."""
    step: Step | None = None
    after: dict[bool, "Turn"] = field(default_factory=dict)
    key: bytes = b""
    """Its name on a noticeboard."""

    def following(self, question: Term, answer: bool) -> "Turn":
        if answer not in self.after:
            # Another process may have asked another question, so that belongs to the key.
            key = self.key and _hashed(self.key + _recurring_digest(question, answer))
            self.after[answer] = Turn(self.goals, key=key)
        return self.after[answer]


class Turns:
    """Of one dialogue. Its `view` gives what the claim reads, from the facts about labels."""

    def __init__(self, view: Callable[[Facts], Facts]) -> None:
        self._view = view
        self._first = lru_cache(_REMEMBERED)(self._new_tree)
        self.opening = lru_cache(_REMEMBERED)(self._opening)

    def recall(self, turn: Turn) -> None:
        """Fill in its step, if another process has worked that out."""

    def share(self, turn: Turn) -> None:
        """Let other processes have its step."""

    def _opening(self, label_facts: Facts, labels: int) -> tuple[Facts | None, Turn]:
        """The first turn, with the view unless that was not needed to find it."""
        return self._first(self._view(label_facts), labels)

    def _new_tree(self, facts: Facts, labels: int) -> tuple[Facts, Turn]:
        return facts, Turn()


class SharedTurns(Turns):
    """On the `board`, the dialogue has this `name` in every process."""

    def __init__(self, view: Callable[[Facts], Facts], board: Noticeboard, name: object) -> None:
        super().__init__(view)
        self._board, self._name = board, _digest(name)
        self._first_with_key = lru_cache(_REMEMBERED)(lambda key: Turn(key=key))

    def recall(self, turn: Turn) -> None:
        if notice := self._board.take(turn.key):
            turn.goals, turn.step = _unpacked(notice)

    def share(self, turn: Turn) -> None:
        self._board.post(turn.key, _packed(turn.goals, turn.step))

    def _opening(self, label_facts: Facts, labels: int) -> tuple[Facts | None, Turn]:
        of_labels = self._name + _recurring_digest(label_facts, labels)
        if key := self._board.take(of_labels):
            return None, self._first_with_key(key)
        facts, turn = super()._opening(label_facts, labels)
        self._board.post(of_labels, turn.key)
        return facts, turn

    def _new_tree(self, facts: Facts, labels: int) -> tuple[Facts, Turn]:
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
