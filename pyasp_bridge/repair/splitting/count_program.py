"""Propose a token count for one separation problem, by a linear program with an unknown for each state."""

from functools import cached_property

import numpy as np

from pyasp_bridge.graphs.hashing import scrambled
from pyasp_bridge.graphs.traversal import Traversal, breadth_first
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.solvers.proposals import Proposals, Reals, whole_multiple

from .counts import MOST_TOKENS, PlaceKind
from .grouping import Grouping, Numbers
from .growth import nearly_grown

_LARGEST_DENOMINATOR = 200
# A token costs more in a state that still has to be disabled, and one below zero costs most.
_OPEN_COST = 4.0
_NEGATIVE_COST = 2.0
_ARC_COST = 0.5


class CountProgram:
    """The unknowns are tokens, effects, and perhaps the deviations that call for a split.

    Each has a column for its part above zero and one for its part below. So the simplex method starts with all at zero,
    and a small place takes few steps however large the LTS is.
    """

    def __init__(self, kind: PlaceKind, events: Grouping, run: Run) -> None:
        self._kind, self._events, self._run = kind, events, run
        self._states, self._edges = len(events.lts.states), len(events.of_edge)
        self._proposals = Proposals(run, self._account)
        self._loaded: tuple[Grouping, bool] | None = None
        self._width = self._height = 0
        self._tuning = run.tuned(Splitting)

    def disabling(self, grouping: Grouping, group: int, states: Numbers, *, elastic: bool = False) -> Numbers | None:
        """A count that disables the group in the first of the states, and in many of the others."""
        if self._edges > self._tuning.growth_above_edges and not (self._kind.pure or self._kind.free_choice):
            tokens, is_region = nearly_grown(grouping, grouping.sources(group), int(states[0]), self._run)
            if is_region or elastic:
                return tokens
        below_zero = self._kind.weighted and self._kind.bound is None
        return self._solve(grouping, grouping.sources(group), states, group, below_zero, elastic)

    def separating(self, grouping: Grouping, state: int, other: int, *, elastic: bool = False) -> Numbers | None:
        """A count in which the two states differ."""
        kind, below_zero = self._kind, self._kind.bound is None
        ways = [(state, other)] if below_zero and not kind.free_choice else [(state, other), (other, state)]
        for fuller, emptier in ways:
            consumers: list[int | None] = [None]
            if kind.free_choice:
                enabled = grouping.of_edge[grouping.lts.source == fuller]
                consumers += enabled[np.unique(grouping.cluster[enabled], return_index=True)[1]].tolist()
            for consumer in consumers:
                found = self._solve(grouping, np.array([fuller]), np.array([emptier]), consumer, below_zero, elastic)
                if found is not None:
                    return found
        return None

    def _solve(
        self, grouping: Grouping, full: Numbers, empty: Numbers, consumer: int | None, below_zero: bool, elastic: bool
    ) -> Numbers | None:
        self._load(grouping, elastic)
        states, kind = self._states, self._kind
        costs, lower, upper = np.zeros(self._width), np.zeros(self._width), np.full(self._width, np.inf)
        costs[:states], costs[states : 2 * states], costs[empty] = 1.0, _NEGATIVE_COST, _OPEN_COST
        upper[:states], upper[states : 2 * states] = kind.bound or np.inf, np.inf if below_zero else 0
        lower[full], upper[states + full], upper[empty[0]] = 1, 0, 0
        effects = slice(2 * states, 2 * (states + len(grouping)))
        least, most = self._effect_bounds(grouping, consumer)
        lower[effects], upper[effects] = (np.concatenate(ends).clip(0) for ends in ((least, -most), (most, -least)))
        costs[effects], costs[effects.stop :] = _ARC_COST, _OPEN_COST * states
        point = self._proposals.solve(costs, lower, upper)
        if point is not None and not elastic and not (kind.weighted and kind.bound is None):
            point = self._proposals.dive(point, lower, upper)
        if point is None:
            return None
        tokens = point[:states] - point[states : 2 * states]
        whole = whole_multiple(tokens, _LARGEST_DENOMINATOR if kind.weighted and kind.bound is None else 1)
        if elastic and (whole is None or not self._is_small(whole)):
            whole = (tokens > 0.5).astype(np.float64)
        return whole.astype(np.int32) if whole is not None and self._is_small(whole) else None

    def _is_small(self, tokens: Reals) -> bool:
        lts = self._events.lts
        is_plain = np.abs(tokens[lts.target] - tokens[lts.source]).max() <= 1
        return bool(np.ptp(tokens) <= MOST_TOKENS and (self._kind.weighted or is_plain))

    def _effect_bounds(self, grouping: Grouping, consumer: int | None) -> tuple[Reals, Reals]:
        kind = self._kind
        upper = np.full(len(grouping), np.inf if kind.weighted else 1.0)
        lower = np.zeros(len(grouping)) if kind.free_choice else -upper
        if consumer is not None and not kind.weighted:
            takers = grouping.cluster == grouping.cluster[consumer] if kind.free_choice else consumer
            lower[takers], upper[takers] = -1, -1 if kind.pure else 0
        return lower, upper

    def _load(self, grouping: Grouping, elastic: bool) -> None:
        """Along each edge the count changes by its group's effect. If `elastic`, an event or an edge may deviate."""
        if self._loaded == (grouping, elastic):
            return
        lts, states = grouping.lts, self._states
        columns: list[Numbers] = [lts.target, lts.source, states + lts.target, states + lts.source]
        self._width = 2 * states
        deviations = (grouping.refined(self._events.of_edge).of_edge, np.arange(self._edges)) if elastic else ()
        for parts in (grouping.of_edge, *deviations):
            for _ in range(2):
                columns.append(self._width + parts)
                self._width += int(parts.max()) + 1
        factors = np.tile([1.0, -1, -1, 1, -1, 1, -1, 1, -1, 1][: len(columns)], (self._edges, 1))
        factors[lts.source == lts.target, :4] = 0
        if elastic:
            factors[grouping.sizes[grouping.of_edge] == 1, 6:] = 0
        rows = (
            np.arange(self._edges)
            if elastic or self._edges < states + self._tuning.few_chords
            else self._telling(grouping)
        )
        self._proposals.set_rows(self._width, np.stack(columns, axis=1)[rows], factors[rows])
        self._loaded, self._height = (grouping, elastic), len(rows)

    def _telling(self, grouping: Grouping) -> Numbers:
        """The edges of a tree, and one for each kind of cycle. Under concurrency the others only repeat these."""
        lts, tree, weight = grouping.lts, self._tree, scrambled(grouping.of_edge)
        children = tree.order[1:]
        above, sums = np.arange(self._states), np.zeros(self._states, dtype=np.uint64)
        above[children], sums[children] = lts.source[tree.entry[children]], weight[tree.entry[children]]
        for _ in range(tree.depth.bit_length()):
            sums, above = sums + sums[above], above[above]
        kinds, chords = np.unique(sums[lts.source] + weight - sums[lts.target], return_index=True)
        return np.sort(np.concatenate((tree.entry[children], chords[kinds != 0])))

    @cached_property
    def _tree(self) -> Traversal:
        return breadth_first(self._events.lts)

    def _account(self, steps: int) -> None:
        size = self._width + self._height
        # Fitted on real graphs. Later steps are dearer, as the basis fills in.
        self._run.spend(300 + 0.5 * size + steps * (7 + 0.004 * size + 0.04 * steps))
