"""Solve one system of rows in whole numbers: as a linear program where that is enough, else by search."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.search import Regions
from pyasp_bridge.solvers.rows import Farkas, Key, Point, Row, meets

from .conditions import Condition
from .region import Region
from .unknowns import Unknowns, heaviest_useful

if TYPE_CHECKING:
    from pyasp_bridge.solvers.linear import LinearProgram

# Given some multiple of a candidate, further rows that the candidate breaks.
Cuts = Callable[[Region], Mapping[Condition, Row]]


class Weights(NamedTuple):
    """The most that one arc may weigh, and all arcs together."""

    each: int
    total: int


class Infeasible(NamedTuple):
    """The conditions that no region meets together; where the proof is one sum of rows, the factor of each."""

    used: Collection[Condition]
    multipliers: Mapping[Condition, int] | None = None


def system_work(spec: Specification) -> float:
    """The work of one linear program, and of testing its solution on all states."""
    return 700 + 12 * spec.label_count + 0.05 * spec.state_count


def count_system(run: Run, spec: Specification) -> None:
    run.stats["systems solved"] += 1
    run.spend_on_program(system_work(spec))


class SystemSolver:
    """A system is rows, and `closed` columns that must be zero. Its solution is a region as far as these rows go."""

    def __init__(self, spec: Specification, target: Target, run: Run) -> None:
        self._spec, self._target, self._run = spec, target, run
        self._arcs, self._tuning = 2 * spec.label_count, run.tuned(Regions)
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

    def propose(self, rows: Mapping[Condition, Row], closed: Collection[int], weights: Weights) -> Region | None:
        """A solution within these weights, if one is quickly found."""
        from pyasp_bridge.solvers.branching import Side, branch_and_bound

        limits = self._limits(max(weights.each, 1), closed)

        def relax(splits: Mapping[Side, Row]) -> Point | Farkas[Side]:
            count_system(self._run, self._spec)
            point = self._linear.try_quickly({**rows, **splits}, limits)
            # This is no proof, but blaming every split makes the search turn back by one step.
            too_heavy = Farkas(dict.fromkeys(splits, 1), frozenset())
            return point if isinstance(point, Point) and self._weight(point) <= weights.total else too_heavy

        with self._run.budget(self._tuning.light_programs * system_work(self._spec)):
            if isinstance(point := branch_and_bound(relax), Point):
                return self.unknowns.region(point.values)
        return None

    def _search(self, rows: dict[Condition, Row], closed: Collection[int], cuts: Cuts) -> Region | Infeasible:
        self._run.stats["integer searches"] += 1
        plain, bound = self._target.is_plain, self._target.bound
        if self._spec.label_count <= self._tuning.clingcon_labels and (
            plain or (bound or 0) <= self._tuning.clingcon_bound
        ):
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

        return LinearProgram(
            [1.0] * self._arcs + [self._tuning.token_cost] * (self.unknowns.count - self._arcs), self._run
        )
