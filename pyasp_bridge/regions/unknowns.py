"""The unknowns of a region, and the linear row that each condition stands for."""

from collections.abc import Mapping

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.vectors import difference
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.solvers.rows import Row

from .conditions import (
    Ample,
    AtMost,
    Bounded,
    Closing,
    Condition,
    Consumes,
    Cycle,
    Disabled,
    Exceeds,
    Fires,
    More,
    NotConsumes,
    NotProduces,
    Produces,
)
from .region import Region, region_of


def heaviest_useful(spec: Specification, plain: bool, bound: int | None) -> int:
    """A limit on the weights of plain or bounded regions that loses no solution."""
    # A label that never fires may ask for more than the bound, and such labels may have to differ in weight.
    return 1 if plain or bound is None else bound + spec.label_count


class Unknowns:
    """The columns of a region: what each label consumes, then what each produces, then the tokens at each root.

    The tokens at root 0, which is the initial state, are counted in units of `multiple`.
    """

    def __init__(self, spec: Specification, bound: int | None, multiple: int = 1) -> None:
        self._spec, self._bound, self._labels = spec, bound, spec.label_count
        self._units = [multiple if root == 0 else 1 for root in range(spec.forest.root_count)]
        self.count = 2 * spec.label_count + spec.forest.root_count

    def region(self, values: Mapping[int, int]) -> Region:
        labels = self._labels
        return region_of(
            self._spec,
            tuple(values.get(column, 0) * unit for column, unit in enumerate(self._units, 2 * labels)),
            {column: value for column, value in values.items() if column < labels},
            {column - labels: value for column, value in values.items() if labels <= column < 2 * labels},
        )

    def values(self, region: Region) -> dict[int, int]:
        produced = {self._labels + label: weight for label, weight in region.produce.items()}
        initial = (tokens // unit for tokens, unit in zip(region.initial, self._units, strict=True))
        return {**region.consume, **produced, **dict(enumerate(initial, 2 * self._labels))}

    def column_closed_by(self, condition: Closing) -> int:
        """The column that not_consumes or not_produces sets to zero."""
        return condition.label + (self._labels if isinstance(condition, NotProduces) else 0)

    def closing(self, column: int) -> Condition:
        return NotConsumes(column) if column < self._labels else NotProduces(column - self._labels)

    def row(self, condition: Condition) -> Row:
        lts = self._spec.lts
        match condition:
            case Fires(edge):
                return Row(difference(self._tokens(int(lts.source[edge])), {int(lts.label[edge]): 1}))
            case Ample(edge, other):
                return Row(difference(self.row(Fires(edge)).terms, {int(lts.label[other]): 1}))
            case Cycle(edge):
                before, after = (self._spec.forest.parikh(int(ends[edge])) for ends in (lts.source, lts.target))
                return self.without_effect(difference({int(lts.label[edge]): 1}, difference(after, before)))
            case Bounded(state) if self._bound is not None:
                return Row(difference({}, self._tokens(state)), -self._bound)
            case Disabled(state, label):
                return Row(difference({label: 1}, self._tokens(state)), 1)
            case More(state, other):
                return Row(difference(self._tokens(state), self._tokens(other)), 1)
            case Consumes(label):
                return Row({label: 1}, 1)
            case Produces(label):
                return Row({self._labels + label: 1}, 1)
            case AtMost(label, other):
                return Row(difference({other: 1}, {label: 1}))
            case Exceeds(label, other):
                return Row(difference({label: 1}, {other: 1}), 1)
        raise InternalError(f"{condition} is not a linear condition")

    def without_effect(self, parikh: Mapping[int, int]) -> Row:
        """Labels that fire so many times leave the tokens as they were."""
        produced = {self._labels + label: count for label, count in parikh.items()}
        return Row(difference(produced, parikh), exactly=True)

    def _tokens(self, state: int) -> dict[int, int]:
        root = self._spec.forest.root(state)
        terms = {2 * self._labels + root: self._units[root]}
        for label, count in self._spec.forest.parikh(state).items():
            terms[label], terms[self._labels + label] = -count, count
        return terms
