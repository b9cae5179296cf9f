"""Linear rows over non-negative unknowns, and exact checks of what a solver claims about them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Generic, NamedTuple, TypeVar

Key = TypeVar("Key", bound=Hashable)


class Row(NamedTuple):
    """The sum of coefficient times unknown is at least `least`, or is exactly that."""

    terms: Mapping[int, int]
    least: int = 0
    exactly: bool = False

    def holds(self, point: Mapping[int, int], scale: int = 1) -> bool:
        """Whether the point, divided by `scale`, meets the row."""
        few, many = (point, self.terms) if len(point) < len(self.terms) else (self.terms, point)
        slack = sum(value * many.get(column, 0) for column, value in few.items()) - self.least * scale
        return slack == 0 if self.exactly else slack >= 0


@dataclass(frozen=True)
class Point:
    """A rational solution: `values` divided by `scale`. Zeros are left out."""

    values: dict[int, int]
    scale: int = 1


@dataclass(frozen=True)
class Farkas(Generic[Key]):
    """Multipliers that add rows up to one that nothing meets, given the upper limits of the `capped` unknowns."""

    multipliers: dict[Key, int]
    capped: frozenset[int]


def over_common_denominator(values: Mapping[Key, Fraction]) -> tuple[dict[Key, int], int]:
    scale = lcm(*(value.denominator for value in values.values()))
    return {key: int(value * scale) for key, value in values.items() if value}, scale


def meets(point: Point, rows: Iterable[Row], limits: Mapping[int, int]) -> bool:
    return all(
        value >= 0 and (column not in limits or value <= limits[column] * point.scale)
        for column, value in point.values.items()
    ) and all(row.holds(point.values, point.scale) for row in rows)


def checked_farkas(
    multipliers: dict[Key, int], rows: Mapping[Key, Row], limits: Mapping[int, int]
) -> Farkas[Key] | None:
    """The multipliers as a certificate, or None if they prove nothing."""
    total: dict[int, int] = {}
    for key, multiplier in multipliers.items():
        if multiplier < 0 and not rows[key].exactly:
            return None
        for column, coefficient in rows[key].terms.items():
            total[column] = total.get(column, 0) + multiplier * coefficient
    capped = frozenset(column for column, coefficient in total.items() if coefficient > 0)
    if not all(column in limits for column in capped):
        return None
    most = sum(total[column] * limits[column] for column in capped)
    least = sum(multiplier * rows[key].least for key, multiplier in multipliers.items())
    return Farkas(multipliers, capped) if most < least else None
