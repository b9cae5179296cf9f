"""A region: a place, with its tokens in every state."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from pyasp_bridge.graphs.forest import Tokens
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.state_sets import StateSet, set_where
from pyasp_bridge.graphs.vectors import Vector, difference


class Filling:
    """The tokens of a place in every state, worked out when they are asked for. Side conditions do not change it."""

    def __init__(self, spec: Specification, initial: tuple[int, ...], effect: Vector, marks: int | None = None) -> None:
        """`marks` is a label, if it is known that there is one token where that is enabled and none elsewhere."""
        self._spec, self._initial, self.effect, self.marks = spec, initial, effect, marks
        self._tokens: Tokens | None = None
        self._holding: dict[int, StateSet] = {}

    @property
    def tokens(self) -> Tokens:
        if self._tokens is None:
            self._tokens = self._spec.forest.tokens(self._initial, self.effect)
        return self._tokens

    def holding(self, least: int) -> StateSet:
        if self.marks is not None and least > 0:
            return self._spec.enabled(self.marks) if least == 1 else 0
        if least not in self._holding:
            self._holding[least] = set_where(self.tokens >= least)
        return self._holding[least]

    @cached_property
    def feeds(self) -> list[int]:
        """The labels that occur, and only where there is a token."""
        spec = self._spec
        if self.marks is not None:
            return spec.enabling.implies.before(self.marks)
        (labels, states), marked = spec.one_source_each, self.holding(1)
        likely = labels[self.tokens.take(states) > 0].tolist()
        return [label for label in likely if spec.enabled(label) & marked == spec.enabled(label)]

    def save_memory(self) -> None:
        """Where the tokens of all places would be too many to keep, forget these until they are needed again."""
        if self._spec.forest.is_large:
            self._tokens = None


@dataclass(frozen=True, eq=False)
class Region:
    """A place: its weights by label, zeros left out, and its tokens at each root and in every state."""

    initial: tuple[int, ...]
    consume: Mapping[int, int]
    produce: Mapping[int, int]
    filling: Filling

    @property
    def tokens(self) -> Tokens:
        return self.filling.tokens

    @property
    def size(self) -> tuple[int, int]:
        """Smaller is easier to read: first the total weight of the arcs, then the initial tokens."""
        return sum(self.consume.values()) + sum(self.produce.values()), sum(self.initial)

    @cached_property
    def heaviest(self) -> int:
        return max((0, *self.consume.values(), *self.produce.values()))

    @property
    def loops(self) -> list[int]:
        """The labels for which the place is a side condition."""
        return sorted(self.consume.keys() & self.produce.keys())

    def allows(self, label: int) -> StateSet:
        """The states in which the place has enough tokens for one of its consumers."""
        return self.filling.holding(self.consume[label])

    def taking(self, consume: Mapping[int, int]) -> "Region":
        """The place with the same tokens, from which these labels take this much and put back what that calls for."""
        effect = self.filling.effect
        taken = {**self.consume, **consume}
        produce = {label: taken.get(label, 0) + effect.get(label, 0) for label in (*taken, *effect)}
        return Region(self.initial, _positive(taken), _positive(produce), self.filling)


def region_of(
    spec: Specification,
    initial: tuple[int, ...],
    consume: Mapping[int, int],
    produce: Mapping[int, int],
    marks: int | None = None,
) -> Region:
    consume, produce = _positive(consume), _positive(produce)
    return Region(initial, consume, produce, Filling(spec, initial, difference(produce, consume), marks))


def _positive(arcs: Mapping[int, int]) -> dict[int, int]:
    return {label: arcs[label] for label in sorted(arcs) if arcs[label]}


def multiplied(spec: Specification, region: Region, factor: int) -> Region:
    """With all weights and tokens this many times as large, which changes no behaviour."""
    consume, produce = ({t: factor * w for t, w in arcs.items()} for arcs in (region.consume, region.produce))
    return region_of(spec, tuple(factor * tokens for tokens in region.initial), consume, produce)
