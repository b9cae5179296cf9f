"""Whole numbers by branch and bound, with an exact certificate at every leaf."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from .conditions import Condition
from .rows import Farkas, Point, Row


@dataclass(frozen=True)
class NoIntegers:
    """These rows, with the limits of these columns, leave no point in whole numbers."""

    rows: frozenset[Condition]
    capped: frozenset[int]


@dataclass
class _Split:
    """An unknown is at least some number, or else it is less."""

    sides: list[tuple[Condition, Row]]
    first_failure: NoIntegers | None = None


def branch_and_bound(relax: Callable[[Mapping[Condition, Row]], Point | Farkas[Condition]]) -> Point | NoIntegers:
    """`relax` solves the linear program with some more rows. The unknowns must be bounded, or this need not end."""
    path: list[_Split] = []
    while True:
        outcome = relax(dict(split.sides[0] for split in path))
        if isinstance(outcome, Point):
            if outcome.scale == 1:
                return outcome
            path.append(_split(outcome))
            continue
        failure = NoIntegers(frozenset(outcome.multipliers), outcome.capped)
        while path:
            split = path[-1]
            side, _ = split.sides.pop(0)
            # A failure that does not use this split holds for both of its sides.
            if side in failure.rows:
                failure = NoIntegers(failure.rows - {side}, failure.capped)
                if not (first := split.first_failure):
                    split.first_failure = failure
                    break
                failure = NoIntegers(failure.rows | first.rows, failure.capped | first.capped)
            path.pop()
        else:
            return failure


def _split(point: Point) -> _Split:
    column = min(point.values, key=lambda column: abs(2 * (point.values[column] % point.scale) - point.scale))
    below = point.values[column] // point.scale
    return _Split(
        [
            (("at_least", column, below + 1), Row({column: 1}, below + 1)),
            (("no_more", column, below), Row({column: -1}, -below)),
        ]
    )
