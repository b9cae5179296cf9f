"""The linear program for lean places. A proposal is checked on all states, and a failure proves nothing."""

from collections.abc import Mapping
from math import gcd

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.cycles import lightest_basis
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.state_sets import StateSet, members
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.search import Lean
from pyasp_bridge.regions.conditions import Condition, Disabled, Fires
from pyasp_bridge.regions.region import Region
from pyasp_bridge.regions.systems import count_system
from pyasp_bridge.regions.unknowns import Unknowns
from pyasp_bridge.solvers.highs import INFINITY, Floats, Model, simple_fractions
from pyasp_bridge.solvers.row_table import RowTable

Labels = NDArray[np.bool_]
Wanted = Mapping[int, NDArray[np.int64]]
"""Labels, each with states in which the place is to disable it."""

# A fractional point is tested in this fixed-point unit.
_UNIT = 1 << 20


class LeanProgram:
    """The cost is the arcs and the mean of the tokens. That mean falls with each token that a label takes.

    To reward every label for that would take a row for each. So only likely consumers are rewarded.
    """

    def __init__(self, spec: Specification, run: Run) -> None:
        self._spec, self._run, self._labels = spec, run, spec.label_count
        self._unknowns, self._tuning = Unknowns(spec, None), run.tuned(Lean)
        self._mean = self._tuning.token_cost * spec.forest.mean_parikh()
        self._model = Model(self._unknowns.count, run)
        self._model.add_rows(RowTable([*map(self._unknowns.without_effect, lightest_basis([*spec.cycles.values()]))]))
        self._answers: dict[tuple[Disabled, bool], Region | None] = {}
        self._life: list[float] = [INFINITY] * len(spec.cycles)
        """For each row, for how many more regions it stays. Those about wanted states serve one only."""

    def solving(self, problem: Disabled, *, plain: bool) -> Region | None:
        """Weights are used only where no plain region is found."""
        if (problem, plain) not in self._answers:
            self._answers[problem, plain] = self._solving(problem, plain)
        return self._answers[problem, plain]

    def _solving(self, problem: Disabled, plain: bool) -> Region | None:
        state, label, enabling = problem.state, problem.label, self._spec.enabling
        wanted, possible = {label: np.array([state])}, np.ones(self._labels, dtype=np.bool_)
        # A plain place is empty in that state.
        possible[self._spec.labels_at(state)] = False
        rivals = np.zeros(self._labels, dtype=np.bool_)
        rivals[[label, *enabling.disables.before(label)]] = True
        near = rivals
        for _ in range(2):
            near = near | enabling.enables.image(enabling.enables.preimage(near))
        near &= possible
        self._begin(wanted)
        # Most places are filled only by labels that enable a consumer, which leaves a small system.
        local = np.concatenate((near, near | enabling.enables.preimage(near), [INFINITY]))
        if near.mean() <= self._tuning.near_share:
            found = self._optimum(wanted, near, local)
        else:
            found = self._widening(wanted, rivals & possible, local)
        found = found or self._widening(wanted, rivals & possible, self._upper(1))
        return found if found or plain else self._weighted(wanted, rivals)

    def serving(self, disabled: Mapping[int, StateSet], heaviest: int) -> Region | None:
        """One that disables each label in all the given states, with no arc above this weight."""
        wanted = {label: members(states) for label, states in disabled.items()}
        rewarded = np.zeros(self._labels, dtype=np.bool_)
        rewarded[list(wanted)] = True
        self._begin(wanted)
        return self._optimum(wanted, rewarded, self._upper(heaviest))

    def _begin(self, wanted: Wanted) -> None:
        self._model.keep_rows(np.array(self._life) > 0)
        self._life = [life - 1 for life in self._life if life > 0]
        self._model.forget_basis()
        self._add([Disabled(int(states[0]), label) for label, states in wanted.items()])

    def _add(self, conditions: list[Condition]) -> None:
        self._model.add_rows(RowTable([self._unknowns.row(condition) for condition in conditions]))
        self._life += [self._tuning.row_life if isinstance(condition, Fires) else -INFINITY for condition in conditions]

    def _upper(self, heaviest: float) -> Floats:
        return np.append(np.full(2 * self._labels, heaviest, dtype=np.float64), INFINITY)

    def _weighted(self, wanted: Wanted, rivals: Labels) -> Region | None:
        """A reward needs a limit on the weights, which the region with the lightest arcs supplies."""
        light = self._optimum(wanted, np.zeros_like(rivals), self._upper(INFINITY), scalable=True)
        if light is None or light.heaviest > _UNIT:
            return light
        rivals[light.filling.feeds] = True
        return self._widening(wanted, rivals, self._upper(2 * light.heaviest), scalable=True) or light

    def _widening(self, wanted: Wanted, rewarded: Labels, upper: Floats, *, scalable: bool = False) -> Region | None:
        best = None
        for _ in range(self._tuning.widenings):
            if not (found := self._optimum(wanted, rewarded, upper, scalable=scalable)):
                break
            if rewarded[(best := found).filling.feeds].all():
                break
            rewarded[found.filling.feeds] = True
        return best

    def _optimum(self, wanted: Wanted, rewarded: Labels, upper: Floats, *, scalable: bool = False) -> Region | None:
        """With `scalable`, a multiple of a fractional optimum will do."""
        self._model.set_costs(np.concatenate((1 - self._mean * rewarded, 1 + self._mean, [self._tuning.token_cost])))
        lower = np.zeros(len(upper))
        for _ in range(self._tuning.roundings):
            self._model.set_bounds(upper, lower)
            if (values := self._relaxed(wanted)) is None:
                return None
            if (point := simple_fractions(values)) and (scalable or point.scale == 1):
                divisor = gcd(*point.values.values()) if point.scale > 1 else 1
                region = self._unknowns.region({column: n // divisor for column, n in point.values.items()})
                is_sound = self._spec.keeps_cycles(region.filling.effect) and not self._faults(region, wanted, 1, 0)
                return region if is_sound and min(point.values.values(), default=0) >= 0 else None
            column = int((values - np.floor(values + 1e-6)).argmax())
            lower[column] = np.ceil(values[column])
        return None

    def _relaxed(self, wanted: Wanted) -> Floats | None:
        for _ in range(self._tuning.rounds):
            count_system(self._run, self._spec)
            if (values := self._model.run()) is None:
                return None
            whole = np.abs(values - np.rint(values)).max() < 1e-6
            unit, error = (1, 0) if whole else (_UNIT, 2 * self._spec.forest.depth + 2)
            columns = np.flatnonzero(scaled := np.rint(values * unit))
            candidate = self._unknowns.region(dict(zip(columns.tolist(), map(int, scaled[columns]), strict=True)))
            if not (faults := self._faults(candidate, wanted, unit, error)):
                for row in np.flatnonzero(self._model.binding_rows()).tolist():
                    if self._life[row] >= 0:
                        self._life[row] = max(self._life[row], self._tuning.row_life)
                return values
            self._add(faults)
        return None

    def _faults(self, region: Region, wanted: Wanted, unit: int, error: int) -> list[Condition]:
        """One token is `unit`, and rounding may have cost `error`."""
        spec, tokens, faults = self._spec, region.tokens, list[Condition]()
        for label, weight in region.consume.items():
            available = tokens.take(spec.sources_of(label))
            if len(available) and int(least := available.min()) < weight - error:
                # Edges that lie apart make rows that differ.
                edges = spec.edges_of(label)[available == least]
                step = len(edges) // max(1, self._tuning.rows_a_round // len(region.consume)) + 1
                faults += map(Fires, edges[step // 2 :: step].tolist() or [int(edges[0])])
        for label, states in wanted.items():
            state = int(states[tokens.take(states).argmax()])
            if int(tokens[state]) + unit > region.consume.get(label, 0) + error:
                faults.append(Disabled(state, label))
        return faults
