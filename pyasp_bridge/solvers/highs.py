"""The one adapter to HiGHS. What it returns is floating point, and so no more than a proposal."""

from fractions import Fraction
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.models.deadline import Deadline

from .row_table import RowTable
from .rows import Point, over_common_denominator

INFINITY = highspy.kHighsInf
TOLERANCE = 1e-9
_LARGEST_DENOMINATOR = 10**6
_DEVEX = 1

Floats = NDArray[np.float64]


class Model:
    """Minimises a cost over non-negative unknowns. Rows are numbered in the order in which they came.

    HiGHS's search for whole numbers is not offered: it is slow to start, and can crash or hang on large numbers.
    """

    def __init__(self, columns: int, deadline: Deadline) -> None:
        self._deadline, self._columns = deadline, np.arange(columns, dtype=np.int32)
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        # Presolve would discard both the basis and the ray that certifies infeasibility.
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("threads", 1)
        # Most runs take a few steps only, which do not repay the setting up of a finer rule.
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._highs.addVars(columns, np.zeros(columns), np.full(columns, INFINITY))

    def set_costs(self, costs: Floats) -> None:
        self._highs.changeColsCost(len(costs), self._columns, costs)

    def set_bounds(self, upper: Floats, lower: Floats | None = None) -> None:
        self._highs.changeColsBounds(len(upper), self._columns, np.zeros(len(upper)) if lower is None else lower, upper)

    def add_rows(self, table: RowTable) -> None:
        least, values = table.least.astype(np.float64), table.values.astype(np.float64)
        most = np.where(table.exactly, least, INFINITY)
        self._highs.addRows(len(least), least, most, len(values), table.starts, table.columns, values)

    def bound_row(self, row: int, least: float = -INFINITY, most: float = INFINITY) -> None:
        self._highs.changeRowBounds(row, least, most)

    def keep_rows(self, kept: NDArray[np.bool_]) -> None:
        dropped = np.flatnonzero(~kept).astype(np.int32)
        self._highs.deleteRows(len(dropped), dropped)

    def forget_basis(self) -> None:
        self._highs.clearSolver()

    def run(self) -> Floats | None:
        """An optimal point, if one is found."""
        highs, deadline = self._highs, self._deadline
        deadline.check()
        if deadline.is_set:
            # The limit counts all runs of this instance.
            highs.setOptionValue("time_limit", highs.getRunTime() + deadline.remaining())
        # The first run in a thread fixes the number of workers for all later ones, whoever starts them, and a run
        # that asks for another number fails. So leave no such choice behind, and go along with one that was made.
        if highs.run() == highspy.HighsStatus.kError:
            highs.setOptionValue("threads", 0)
            highs.run()
            highs.setOptionValue("threads", 1)
        else:
            highspy.Highs.resetGlobalScheduler(True)
        deadline.check()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        values = np.array(self._highs.getSolution().col_value)
        return values if np.isfinite(values).all() else None

    def binding_rows(self) -> NDArray[np.bool_]:
        """For each row, whether the last optimum rests on it."""
        binding: NDArray[np.bool_] = np.abs(self._highs.getSolution().row_dual) > TOLERANCE
        return binding

    def ray(self) -> Floats | None:
        """If the last run found that there is no point: a factor for each row, the largest of size 1."""
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
            return None
        _, has_ray, ray = self._highs.getDualRay()
        return np.asarray(ray / size) if has_ray and 0 < (size := np.abs(ray).max(initial=0)) < INFINITY else None


def simple_fractions(values: Floats) -> Point | None:
    """Nearby fractions with a small common denominator, if there are any."""
    indices = np.flatnonzero(np.abs(values) > TOLERANCE)
    present, scale = values[indices], 1
    while scale <= _LARGEST_DENOMINATOR:
        whole = np.rint(scaled := present * scale)
        if not (off := np.abs(scaled - whole) > TOLERANCE * scale).any():
            return Point({i: int(n) for i, n in zip(indices.tolist(), whole.tolist(), strict=True) if n}, scale)
        scale *= max(2, Fraction(scaled[off.argmax()]).limit_denominator(_LARGEST_DENOMINATOR // scale).denominator)
    return None


def nearby_fractions(values: Floats) -> Point:
    if point := simple_fractions(values):
        return point
    indices = np.flatnonzero(np.abs(values) > TOLERANCE).tolist()
    fractions = {index: Fraction(values[index]).limit_denominator(_LARGEST_DENOMINATOR) for index in indices}
    return Point(*over_common_denominator(fractions))
