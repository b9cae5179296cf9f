"""Solve one system of rows in whole numbers: as a linear program where that is enough, else by search."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.rows import Farkas, Key, Point, Row, meets

from .conditions import Condition
from .region import Region
from .unknowns import Unknowns, heaviest_useful

if TYPE_CHECKING:
    from pyasp_bridge.solvers.linear import LinearProgram

# clingcon is at its best on few small unknowns. Beyond these sizes, bounds from linear programs prune far more.
_FEW_LABELS = 8
_SMALL_BOUND = 4
# An initial token costs far less than an arc.
_TOKEN_COST = 1 / 16
# A limit on steps rather than seconds keeps results the same from run to run.
_MOST_SPLITS = 24

# Given some multiple of a candidate, further rows that the candidate breaks.
Cuts = Callable[[Region], Mapping[Condition, Row]]


class Budget(NamedTuple):
    """The most that one arc may weigh, and all arcs together."""

    each: int
    total: int


class Infeasible(NamedTuple):
    """The conditions that no region meets together; where the proof is one sum of rows, the factor of each."""

    used: Collection[Condition]
    multipliers: Mapping[Condition, int] | None = None


def count_system(run: Run, spec: Specification) -> None:
    """The work of one linear program, and of testing its solution on all states."""
    run.stats["systems solved"] += 1
    run.spend(700 + 12 * spec.label_count + 0.05 * spec.state_count)


class SystemSolver:
    """A system is rows, and `closed` columns that must be zero. Its solution is a region as far as these rows go."""

    def __init__(self, spec: Specification, target: Target, run: Run) -> None:
        self._spec, self._target, self._run = spec, target, run
        self._arcs = 2 * spec.label_count
        self.unknowns = Unknowns(spec, target.bound, target.marking_multiple)

    def solve(self, rows: Mapping[Condition, Row], closed: Collection[int], cuts: Cuts) -> Region | Infeasible:
        limits = self._limits(1 if self._target.is_plain else None, closed)
        point = self._relaxed(rows, limits)
        if isinstance(point, Farkas):
            return Infeasible([*point.multipliers, *self._closings(point.capped, limits)], point.multipliers)
        if point.scale == 1:
            return self.unknowns.region(point.values)
        # Without a limit on weights or tokens, every multiple of a solution is one.
        divisor = gcd(*point.values.values())
        scaled = Point({column: value // divisor for column, value in point.values.items()})
        if meets(scaled, rows.values(), limits):
            return self.unknowns.region(scaled.values)
        return self._search(dict(rows), closed, cuts)

    def propose(self, rows: Mapping[Condition, Row], closed: Collection[int], budget: Budget) -> Region | None:
        """A solution within the budget, if one is quickly found."""
        from pyasp_bridge.solvers.branching import Side, dive

        limits = self._limits(max(budget.each, 1), closed)

        def relax(splits: Mapping[Side, Row]) -> Point | None:
            count_system(self._run, self._spec)
            point = self._linear.try_quickly({**rows, **splits}, limits)
            return point if isinstance(point, Point) and self._weight(point) <= budget.total else None

        point = dive(relax, _MOST_SPLITS)
        return self.unknowns.region(point.values) if point else None

    def _search(self, rows: dict[Condition, Row], closed: Collection[int], cuts: Cuts) -> Region | Infeasible:
        self._run.stats["integer searches"] += 1
        plain, bound = self._target.is_plain, self._target.bound
        if self._spec.label_count <= _FEW_LABELS and (plain or (bound or 0) <= _SMALL_BOUND):
            from .integer_region import integer_region

            conditions = [*rows, *map(self.unknowns.closing, closed)]
            multiple = self._target.marking_multiple
            found = integer_region(
                self._spec, conditions, plain=plain, bound=bound, deadline=self._run, multiple=multiple
            )
            return found if isinstance(found, Region) else Infeasible(found)
        from pyasp_bridge.solvers.branching import NoIntegers, Side, branch_and_bound

        limits = self._limits(heaviest_useful(self._spec, plain, bound), closed)

        def relax(splits: Mapping[Condition | Side, Row]) -> Point | Farkas[Condition | Side]:
            # Rows that a fractional point breaks prune far more than another split would.
            while isinstance(point := self._relaxed(dict([*rows.items(), *splits.items()]), limits), Point):
                if not (broken := cuts(self.unknowns.region(point.values))):
                    break
                rows.update(broken)
            return point

        point: Point | NoIntegers[Condition] = branch_and_bound(relax)
        if isinstance(point, NoIntegers):
            return Infeasible([*point.rows, *self._closings(point.capped, limits)])
        return self.unknowns.region(point.values)

    def _relaxed(self, rows: Mapping[Key, Row], limits: Mapping[int, int]) -> Point | Farkas[Key]:
        count_system(self._run, self._spec)
        return self._linear.solve(rows, limits)

    def _limits(self, heaviest: int | None, closed: Collection[int]) -> dict[int, int]:
        return ({} if heaviest is None else dict.fromkeys(range(self._arcs), heaviest)) | dict.fromkeys(closed, 0)

    def _closings(self, capped: Collection[int], limits: Mapping[int, int]) -> list[Condition]:
        return [self.unknowns.closing(column) for column in capped if limits[column] == 0]

    def _weight(self, point: Point) -> float:
        return sum(value for column, value in point.values.items() if column < self._arcs) / point.scale

    @cached_property
    def _linear(self) -> "LinearProgram":
        from pyasp_bridge.solvers.linear import LinearProgram

        return LinearProgram([1.0] * self._arcs + [_TOKEN_COST] * (self.unknowns.count - self._arcs), self._run)
