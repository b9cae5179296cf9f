"""Linear programs. Floating point only proposes: every point and every refutation is checked exactly."""

from collections.abc import Hashable, Mapping, Sequence
from typing import cast

import numpy as np

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.tuning.passes import Programs

from .highs import INFINITY, TOLERANCE, Model, nearby_fractions
from .row_table import LARGEST_IN_ROW, RowTable
from .rows import Farkas, Key, Point, Row, checked_farkas, meets
from .simplex import solve_exactly


class LinearProgram:
    """Minimises a cost over non-negative unknowns. It is solved again and again, with rows that come and go."""

    def __init__(self, costs: Sequence[float], deadline: Deadline) -> None:
        self._deadline, self._unknowns, self._tuning = deadline, len(costs), deadline.tuned(Programs)
        self._model = Model(len(costs), deadline)
        self._model.set_costs(np.array(costs, dtype=np.float64))
        self._position: dict[Hashable, int] = {}
        self._table = RowTable([])
        self._active: set[Hashable] = set()
        self._limits: Mapping[int, int] = {}

    def solve(self, rows: Mapping[Key, Row], limits: Mapping[int, int]) -> Point | Farkas[Key]:
        """A key must stand for the same row in every call. `limits` holds the upper bounds that there are."""
        return self.try_quickly(rows, limits) or solve_exactly(rows, limits, self._deadline)

    def try_quickly(self, rows: Mapping[Key, Row], limits: Mapping[int, int]) -> Point | Farkas[Key] | None:
        """The same, or None where floating point is not enough."""
        if not self._select(rows):
            return None
        if limits != self._limits:
            upper = np.full(self._unknowns, INFINITY)
            # A point is checked against the true limits afterwards.
            upper[list(limits)] = [limit if limit < LARGEST_IN_ROW else INFINITY for limit in limits.values()]
            self._model.set_bounds(upper)
            self._limits = dict(limits)
        if (values := self._model.run()) is None:
            return self._certificate(rows, limits)
        return point if self._meets(point := nearby_fractions(values), rows, limits) else None

    def _meets(self, point: Point, rows: Mapping[Key, Row], limits: Mapping[int, int]) -> bool:
        if len(rows) <= self._tuning.few_rows or (broken := self._table.broken_by(point, self._unknowns)) is None:
            return meets(point, rows.values(), limits)
        broken[[self._position[key] for key in self._position.keys() - self._active]] = False
        return not broken.any() and meets(point, (), limits)

    def _select(self, rows: Mapping[Key, Row]) -> bool:
        """Make exactly these rows the active ones, unless their numbers are too large for floating point."""
        entering = [key for key in rows if key not in self._active]
        new = {key: rows[key] for key in entering if key not in self._position}
        if any(max(map(abs, (row.least, *row.terms.values()))) >= LARGEST_IN_ROW for row in new.values()):
            return False
        for key in self._active.difference(rows):
            self._model.bound_row(self._position[key])
        if len(self._position) - len(rows) > self._tuning.idle_rows:
            kept = np.array([key in rows for key in self._position])
            self._model.keep_rows(kept)
            self._table.keep(kept)
            self._position = {key: index for index, key in enumerate(key for key in self._position if key in rows)}
        for key in entering:
            if key not in new:
                row = rows[key]
                self._model.bound_row(self._position[key], row.least, row.least if row.exactly else INFINITY)
        if new:
            self._model.add_rows(table := RowTable(list(new.values())))
            self._table.extend(table)
            self._position.update((key, index) for index, key in enumerate(new, len(self._position)))
        self._active = set(rows)
        return True

    def _certificate(self, rows: Mapping[Key, Row], limits: Mapping[int, int]) -> Farkas[Key] | None:
        if (ray := self._model.ray()) is None:
            return None
        keys = cast(list[Key], list(self._position))
        support = np.flatnonzero(np.abs(ray) > TOLERANCE).tolist()
        used = {keys[index]: index for index in support if keys[index] in rows}
        rounded = nearby_fractions(ray).values
        multipliers = {key: rounded[index] for key, index in used.items() if index in rounded}
        # If rounding fails, the few rows of the ray are usually enough for the exact method.
        outcome = checked_farkas(multipliers, rows, limits) or solve_exactly(
            {key: rows[key] for key in used}, limits, self._deadline
        )
        return outcome if isinstance(outcome, Farkas) else None
