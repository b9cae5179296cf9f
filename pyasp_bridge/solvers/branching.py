"""Whole numbers by branch and bound, with an exact certificate at every leaf."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic

from .rows import Farkas, Key, Point, Row


@dataclass(frozen=True)
class Side:
    """One side of a split: `sign` times the unknown is at least `least`."""

    column: int
    sign: int
    least: int


@dataclass(frozen=True)
class NoIntegers(Generic[Key]):
    """These rows, with the limits of these columns, leave no point in whole numbers."""

    rows: frozenset[Key]
    capped: frozenset[int]


@dataclass
class _Split(Generic[Key]):
    sides: list[Side]
    first_failure: NoIntegers[Key] | None = None


def sides_around(point: Point, column: int) -> list[Side]:
    """Rounding the unknown up, and rounding it down."""
    below = point.values[column] // point.scale
    return [Side(column, 1, below + 1), Side(column, -1, -below)]


def _most_fractional(point: Point) -> list[Side]:
    values, scale = point.values, point.scale
    return sides_around(point, min(values, key=lambda column: abs(2 * (values[column] % scale) - scale)))


def branch_and_bound(
    relax: Callable[[Mapping[Key | Side, Row]], Point | Farkas[Key | Side]],
    split: Callable[[Point], list[Side]] = _most_fractional,
) -> Point | NoIntegers[Key]:
    """`relax` solves the linear program with some more rows. The unknowns must be bounded, or this need not end."""
    path: list[_Split[Key | Side]] = []
    while True:
        sides = (step.sides[0] for step in path)
        outcome = relax({side: Row({side.column: side.sign}, side.least) for side in sides})
        if isinstance(outcome, Point):
            if outcome.scale == 1:
                return outcome
            path.append(_Split(split(outcome)))
            continue
        failure = NoIntegers(frozenset(outcome.multipliers), outcome.capped)
        while path:
            step = path[-1]
            side = step.sides.pop(0)
            # A failure that does not use this split holds for both of its sides.
            if side in failure.rows:
                failure = NoIntegers(failure.rows - {side}, failure.capped)
                if not (first := step.first_failure):
                    step.first_failure = failure
                    break
                failure = NoIntegers(failure.rows | first.rows, failure.capped | first.capped)
            path.pop()
        else:
            return NoIntegers(frozenset(key for key in failure.rows if not isinstance(key, Side)), failure.capped)
