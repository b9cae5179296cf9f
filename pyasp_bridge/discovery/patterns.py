"""Combinations of the facts about a few labels, and patterns that fix some of these facts.

Two labels have 6 facts, and three have 15. A set of combinations is an array with an axis of length 2 for each fact.
"""

from collections.abc import Collection, Iterator
from itertools import permutations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.solvers.terms import Term

Fact = tuple[Any, ...]
Pattern = tuple[int, ...]
"""For each fact: 0 if it is false, 1 if it is true, or FREE. In a combination none is free."""
Combinations = NDArray[np.bool_]

FREE = 2


class Facts:
    """About the labels 0 to `labels` - 1."""

    def __init__(self, labels: int) -> None:
        self.labels = labels
        pairs = list(permutations(range(labels), 2))
        self.facts: list[Fact] = [(name, *pair) for name in ("implies", "disables") for pair in pairs]
        self.facts += (("self_loop", label) for label in range(labels))

    def none(self) -> Combinations:
        return np.zeros((2,) * len(self.facts), dtype=np.bool_)

    def shown_by(self, label_facts: Collection[Term], labels: int) -> set[Pattern]:
        """The combinations that an LTS with these facts shows, on any of its labels in any order."""
        chosen = permutations(range(labels), self.labels)
        return {tuple(int(_renamed(fact, order) in label_facts) for fact in self.facts) for order in chosen}

    def literals(self, pattern: Pattern) -> list[tuple[Fact, bool]]:
        """The true ones first."""
        fixed = [(fact, bool(value)) for fact, value in zip(self.facts, pattern, strict=True) if value != FREE]
        return sorted(fixed, key=lambda literal: not literal[1])

    def matching(self, literals: Collection[tuple[Fact, bool]], labels: int) -> Combinations:
        """Those in which some of the labels have these facts about so many labels."""
        found = self.none()
        for order in permutations(range(self.labels), labels):
            fixed = {_renamed(fact, order): int(value) for fact, value in literals}
            found[tuple(fixed.get(fact, slice(None)) for fact in self.facts)] = True
        return found

    def widest_unshown(self, shown: Combinations, wanted: Combinations) -> Pattern:
        """A pattern that matches none that is shown, and would if any fact were freed. It matches the most wanted."""
        is_shown, counts = _over_patterns(shown, np.logical_or), _over_patterns(wanted.astype(np.uint16), np.add)
        # Patterns are numbered in base 3, with a digit for each fact.
        numbers = np.flatnonzero(~is_shown & (counts > 0))
        for weight in 3 ** np.arange(shown.ndim):
            digits = numbers // weight % 3
            numbers = numbers[(digits == FREE) | is_shown[numbers + (FREE - digits) * weight]]
        widest = numbers[counts[numbers] == counts[numbers].max()]
        patterns = map(tuple, np.transpose(np.unravel_index(widest, (3,) * shown.ndim)).tolist())
        return max(patterns, key=lambda pattern: (pattern.count(FREE), pattern.count(1), pattern))

    def of_some_lts(self) -> Combinations:
        """A guess, as all others get a proof. Further labels can lead to any states that the facts allow."""
        found = self.none()
        for combination in product((0, 1), repeat=len(self.facts) - self.labels):
            found[combination] = self._has_lts(
                {fact for fact, value in zip(self.facts, combination, strict=False) if value}
            )
        return found

    def _has_lts(self, true: set[Fact]) -> bool:
        pairs = list(permutations(range(self.labels), 2))
        subsets = ({label for label, bit in enumerate(bits) if bit} for bits in product((0, 1), repeat=self.labels))
        states = [s for s in subsets if all(b in s for a, b in pairs if a in s and ("implies", a, b) in true)]

        def may_disable(a: int, b: int) -> bool:
            losses = (before - after - {a} for before in states if a in before for after in states)
            return any(b in lost and all(("disables", a, other) in true for other in lost) for lost in losses)

        return all(
            (("implies", a, b) in true or any(a in state and b not in state for state in states))
            and (("disables", a, b) not in true or may_disable(a, b))
            for a, b in pairs
        )

    def representatives(self, combinations: Combinations) -> Iterator[tuple[list[Fact], Combinations]]:
        """The true facts of one combination for each that differs by more than the names, and all that are like it."""
        left = combinations.copy()
        for combination in map(tuple, np.argwhere(combinations).tolist()):
            if left[combination]:
                literals = self.literals(combination)
                left &= ~(alike := self.matching(literals, self.labels))
                yield [fact for fact, value in literals if value], alike


def _renamed(fact: Fact, order: tuple[int, ...]) -> Fact:
    return fact[0], *(order[label] for label in fact[1:])


def _over_patterns(values: NDArray[Any], join: np.ufunc) -> NDArray[Any]:
    """For each pattern, the values of the combinations that it matches, joined."""
    for done in range(values.ndim):
        values = values.reshape(-1, 2, 3**done)
        values = np.concatenate((values, join(values[:, :1], values[:, 1:])), axis=1)
    return values.ravel()
