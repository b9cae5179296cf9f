"""What can be asked of a region, and the linear row that each such condition stands for.

A condition is an ASP term: a name, then indices of states, labels or edges.

    of every region   fires(edge)  cycle(edge)  bounded(state)
    problems          disabled(state, label)  distinct(state, state)  overlap(label, label)  exceeds(label, label)
                      all_disabled(label)  all_disabled_beside(label, label that is enabled)
    arcs              consumes(label)  not_consumes(label)  produces(label)  not_produces(label)  at_most(label, label)
    a way to differ   more(state, state)
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InternalError
from ..facts.forest import Tokens
from ..facts.specification import Specification
from .rows import Row

Condition = tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Region:
    """A place: its weights by label, zeros left out, and its tokens at each root and in every state."""

    initial: tuple[int, ...]
    consume: Mapping[int, int]
    produce: Mapping[int, int]
    tokens: Tokens

    @property
    def size(self) -> tuple[int, int]:
        """Smaller is easier to read: first the total weight of the arcs, then the initial tokens."""
        return sum(self.consume.values()) + sum(self.produce.values()), sum(self.initial)

    @property
    def heaviest(self) -> int:
        return max((0, *self.consume.values(), *self.produce.values()))

    @property
    def loops(self) -> list[int]:
        """The labels for which the place is a side condition."""
        return sorted(self.consume.keys() & self.produce.keys())


def region_of(
    spec: Specification, initial: tuple[int, ...], consume: Mapping[int, int], produce: Mapping[int, int]
) -> Region:
    effect = {label: produce.get(label, 0) - consume.get(label, 0) for label in (*consume, *produce)}
    positive = ({label: arcs[label] for label in sorted(arcs) if arcs[label]} for arcs in (consume, produce))
    return Region(initial, next(positive), next(positive), spec.forest.tokens(initial, effect))


def heaviest_useful(spec: Specification, plain: bool, bound: int | None) -> int:
    """A limit on the weights of plain or bounded regions that loses no solution."""
    # A label that never fires may ask for more than the bound, and such labels may have to differ in weight.
    return 1 if plain or bound is None else bound + spec.label_count


class Unknowns:
    """The columns of a region: what each label consumes, then what each produces, then the tokens at each root."""

    def __init__(self, spec: Specification, bound: int | None) -> None:
        self._spec, self._bound, self._labels = spec, bound, spec.label_count
        self.count = 2 * spec.label_count + spec.forest.root_count

    def region(self, values: Mapping[int, int]) -> Region:
        labels = self._labels
        return region_of(
            self._spec,
            tuple(values.get(column, 0) for column in range(2 * labels, self.count)),
            {column: value for column, value in values.items() if column < labels},
            {column - labels: value for column, value in values.items() if labels <= column < 2 * labels},
        )

    def values(self, region: Region) -> dict[int, int]:
        produced = {self._labels + label: weight for label, weight in region.produce.items()}
        return {**region.consume, **produced, **dict(enumerate(region.initial, 2 * self._labels))}

    def column_closed_by(self, condition: Condition) -> int:
        """The column that not_consumes or not_produces sets to zero."""
        return int(condition[1]) + (self._labels if condition[0] == "not_produces" else 0)

    def closing(self, column: int) -> Condition:
        return ("not_consumes", column) if column < self._labels else ("not_produces", column - self._labels)

    def row(self, condition: Condition) -> Row:
        lts = self._spec.lts
        match condition:
            case ("fires", edge):
                return Row(_minus(self._tokens(int(lts.source[edge])), {int(lts.label[edge]): 1}))
            case ("cycle", edge):
                label = int(lts.label[edge])
                change = _minus(self._tokens(int(lts.target[edge])), self._tokens(int(lts.source[edge])))
                return Row(_minus({self._labels + label: 1, label: -1}, change), exactly=True)
            case ("bounded", state) if self._bound is not None:
                return Row(_minus({}, self._tokens(state)), -self._bound)
            case ("disabled", state, label):
                return Row(_minus({label: 1}, self._tokens(state)), 1)
            case ("more", state, other):
                return Row(_minus(self._tokens(state), self._tokens(other)), 1)
            case ("consumes", label):
                return Row({label: 1}, 1)
            case ("produces", label):
                return Row({self._labels + label: 1}, 1)
            case ("at_most", label, other):
                return Row(_minus({other: 1}, {label: 1}))
            case ("exceeds", label, other):
                return Row(_minus({label: 1}, {other: 1}), 1)
        raise InternalError(f"{condition} is not a linear condition")

    def _tokens(self, state: int) -> dict[int, int]:
        terms = {2 * self._labels + self._spec.forest.root(state): 1}
        for label, count in self._spec.forest.parikh(state).items():
            terms[label], terms[self._labels + label] = -count, count
        return terms


def _minus(terms: dict[int, int], others: Mapping[int, int]) -> dict[int, int]:
    for column, value in others.items():
        if difference := terms.get(column, 0) - value:
            terms[column] = difference
        else:
            terms.pop(column, None)
    return terms
