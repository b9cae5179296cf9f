"""Sparse linear programs in floating point, for searches that check every proposal and conclude nothing from none."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.tuning.passes import Programs

from .highs import Model

Reals = NDArray[np.float64]

_TOLERANCE = 1e-6


class Proposals(Model):
    """Minimises a cost over unknowns within bounds, such that each row sums to zero.

    `on_run` hears the number of simplex steps of each run.
    """

    def __init__(self, deadline: Deadline, on_run: Callable[[int], None]) -> None:
        super().__init__(0, deadline)
        self._on_run, self._tuning = on_run, deadline.tuned(Programs)
        self._highs.setOptionValue("simplex_scale_strategy", 0)

    def set_rows(self, width: int, columns: NDArray[Any], factors: Reals) -> None:
        """Row i has `factors[i, j]` in column `columns[i, j]`. Factors of zero are left out."""
        present = factors != 0
        starts = np.concatenate(([0], present.sum(axis=1).cumsum()))[:-1].astype(np.int32)
        self._columns, zeros = np.arange(width, dtype=np.int32), np.zeros(len(columns))
        # The simplex method has been seen to cycle on these programs.
        self._highs.setOptionValue("simplex_iteration_limit", self._tuning.steps_a_row * (len(columns) + 50))
        self._highs.clearModel()
        self._highs.addVars(width, np.zeros(width), np.zeros(width))
        entries = columns[present].astype(np.int32)
        self._highs.addRows(len(columns), zeros, zeros, len(entries), starts, entries, factors[present])

    def solve(self, costs: Reals, lower: Reals, upper: Reals) -> Reals | None:
        self.forget_basis()
        self.set_costs(costs)
        self.set_bounds(upper, lower)
        return self.run()

    def dive(self, point: Reals, lower: Reals, upper: Reals) -> Reals | None:
        """From the last solution to one in whole numbers, by rounding one unknown after another."""
        lower, upper = lower.copy(), upper.copy()
        for _ in range(self._tuning.dives):
            if is_whole(point):
                return point
            column = int(np.argmax((point + _TOLERANCE) % 1))
            below = np.floor(point[column])
            for bounds in ((below + 1, upper[column]), (lower[column], below)):
                self._highs.changeColBounds(column, *bounds)
                if (found := self.run()) is not None:
                    point, (lower[column], upper[column]) = found, bounds
                    break
            else:
                return None
        return None

    def run(self) -> Reals | None:
        point = super().run()
        self._on_run(max(0, self._highs.getInfoValue("simplex_iteration_count")[1]))
        return point


def is_whole(values: Reals) -> bool:
    return bool((np.abs(values - np.rint(values)) < _TOLERANCE).all())


def whole_multiple(values: Reals, most: int) -> Reals | None:
    """The least multiple in whole numbers, if its factor is at most `most`."""
    factors = np.arange(1, most + 1)[:, None]
    multiples = factors * np.unique(np.round(values % 1, 10))
    fits = (np.abs(multiples - np.rint(multiples)) < _TOLERANCE).all(axis=1)
    return np.rint(values * (fits.argmax() + 1)) if fits.any() else None
