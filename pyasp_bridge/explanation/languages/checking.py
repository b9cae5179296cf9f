"""Check a witness in words against the LTS as it was given, with no minimising, determinising or unfolding."""

from collections import Counter
from functools import cached_property

from pyasp_bridge.explanation.witnesses.recheck import ExplanationCheck, recheck
from pyasp_bridge.graphs.cycles import extend
from pyasp_bridge.graphs.reshaping.repetition import repeatable_vectors
from pyasp_bridge.graphs.vectors import Vector
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.models.word_explanation import EMPTY_WORD, WordExplanation
from pyasp_bridge.verifier.certificate import multiplier_fault
from pyasp_bridge.verifier.token_game import Moves, successors


class WordCheck:
    """Whether every bounded net that matches the LTS must meet the witness."""

    def __init__(self, explanation: WordExplanation, lts: LTS, deadline: Deadline = NEVER) -> None:
        self._explanation, self._lts, self._deadline, self._moves = explanation, lts, deadline, Moves(lts)
        self._visible = {label: index for index, label in enumerate(lts.labels) if label not in explanation.hidden}
        self._entries = {target: (source, label) for source, label, target in explanation.paths}

    def foreign_item(self) -> str | None:
        """The first thing that the witness says of words, and that is not so."""
        explanation = self._explanation
        if explanation.distinct or explanation.unreachable is not None:
            return f"up to {explanation.up_to}, states need neither differ nor be reachable"
        ends = {EMPTY_WORD: self._moves.closed([self._lts.initial], explanation.hidden)}
        for source, label, target in explanation.paths:
            self._deadline.check()
            if source not in ends or target in ends:
                return f"the paths are no tree that grows from {EMPTY_WORD}: see the edge into {target!r}"
            ends[target] = self._moves.closed(successors(ends[source], self._moves).get(label, ()), explanation.hidden)
        for state in (*(target for _, _, target in explanation.edges), *(state for state, _ in explanation.disabled)):
            if not ends.get(state):
                return f"the paths give state {state!r} no word of the LTS"
        for state, label, *_ in (*explanation.paths, *explanation.edges):
            if label not in self._visible or not any(label in self._moves[end] for end in ends.get(state, ())):
                return f"the LTS cannot fire {label!r} after {state}"
        # One marking has to be bisimilar to each of the states, but has the language of all of them together.
        enables = all if explanation.up_to == "bisimulation" else any
        for state, label in explanation.disabled:
            if label not in self._visible:
                return f"the LTS has no label {label!r}"
            if enables(label in self._moves[end] for end in ends[state]):
                return f"the LTS can fire {label!r} after {state}"
        return None

    def stray_cycle(self) -> tuple[str, Vector] | None:
        """An edge that joins two words which may differ in their effect, in words and as a Parikh vector.

        Ask for a `foreign_item` first.
        """
        for source, label, target in self._explanation.edges:
            self._deadline.check()
            if self._entries.get(target) != (source, label):
                counts = self._parikh(source) + Counter([self._visible[label]])
                counts.subtract(self._parikh(target))
                vector = {label: count for label, count in counts.items() if count}
                if vector and extend(dict(self._repeatable), dict(vector)):
                    return f"{label!r} after {source} need not lead to the marking of {target}", vector
        return None

    def fault(self) -> str | None:
        return self.foreign_item() or (stray[0] if (stray := self.stray_cycle()) else None)

    def _parikh(self, state: str) -> Counter[int]:
        counts: Counter[int] = Counter()
        while state != EMPTY_WORD:
            state, label = self._entries[state]
            counts[self._visible[label]] += 1
        return counts

    @cached_property
    def _repeatable(self) -> dict[int, Vector]:
        echelon: dict[int, Vector] = {}
        visible = set(self._visible.values())
        for vector in repeatable_vectors(self._lts, self._deadline):
            extend(echelon, {label: count for label, count in vector.items() if label in visible})
        return echelon


def recheck_in_words(
    explanation: WordExplanation, lts: LTS, target: Target, constants: Constants, run: Run
) -> ExplanationCheck:
    fault = WordCheck(explanation, lts, run).fault()
    if explanation.multipliers:
        return ExplanationCheck(target, "arithmetic", fault or multiplier_fault(explanation, explanation.multipliers))
    if fault:
        return ExplanationCheck(target, "search", fault)
    # That the LTS makes these demands is settled. What is left is whether a net can meet them.
    states = [EMPTY_WORD, *(state for _, _, state in explanation.paths)]
    labels = (label for label in lts.labels if label not in explanation.hidden)
    part = LTS.from_edges(explanation.edges, EMPTY_WORD, states=states, labels=labels)
    if not {(state, label) for state, label, _ in explanation.edges}.isdisjoint(explanation.disabled):
        return ExplanationCheck(target, "search", None)
    return recheck(explanation, part, target, constants, run)
