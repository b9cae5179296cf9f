"""Grow a set of states into a safe region, with no linear program.

A set is a region if each group crosses it in one *way*: all its edges leave, all enter, or all stay on their side. Take
the cycle 0 -a-> 1 -b-> 2 -a-> 3 -c-> 0, with 1 inside and 2 outside. Then b must leave. The edge 0 -a-> 1 cannot leave
and 2 -a-> 3 decides nothing yet, so there is a choice for a. If it enters, 3 comes in, 0 stays out, and c leaves.
"""

from collections.abc import Callable, Sequence
from itertools import product
from random import Random

import numpy as np

from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.splitting import Splitting

from .grouping import Grouping, Numbers

_OPEN, _INSIDE, _OUTSIDE = range(3)
_STAYS, _LEAVES, _ENTERS, _UNSETTLED = range(4)
_WAYS = (_STAYS, _LEAVES, _ENTERS)
# The kind of an edge is the sides of its source and target, or the index of these.
_KINDS = list(product((_OPEN, _INSIDE, _OUTSIDE), repeat=2))
_Kind = tuple[int, ...]


def _needed(way: int, kind: _Kind) -> _Kind:
    """The sides that the two ends must have."""
    either = max(kind)
    return {_STAYS: (either, either), _LEAVES: (_INSIDE, _OUTSIDE), _ENTERS: (_OUTSIDE, _INSIDE)}.get(way, kind)


def _demanded(way: int, kind: _Kind) -> _Kind:
    """The same for the ends that are still open."""
    return tuple(needed if side == _OPEN else _OPEN for side, needed in zip(kind, _needed(way, kind), strict=True))


def _rules_out(way: int, kind: _Kind) -> bool:
    return any(side not in (_OPEN, needed) for side, needed in zip(kind, _needed(way, kind), strict=True))


def _goes(way: int, kind: _Kind) -> bool:
    """If all open states stay out."""
    return not _rules_out(way, tuple(_OUTSIDE if side == _OPEN else side for side in kind))


def _table(entry: Callable[[int, _Kind], int], ways: Sequence[int] = _WAYS, dtype: type = np.float64) -> Numbers:
    """By way and kind. Its product with the edges by kind and group answers for all groups at once."""
    return np.array([[entry(way, kind) for kind in _KINDS] for way in ways], dtype=dtype)


_RULES_OUT, _GOES = _table(_rules_out), _table(_goes)
_TAKES_IN = _table(lambda way, kind: _demanded(way, kind).count(_INSIDE))
_DEMANDS_OF_SOURCE = _table(lambda way, kind: _demanded(way, kind)[0], (*_WAYS, _UNSETTLED), np.int8)
_DEMANDS_OF_TARGET = _table(lambda way, kind: _demanded(way, kind)[1], (*_WAYS, _UNSETTLED), np.int8)


def grown(
    grouping: Grouping, inside: Numbers, outside: Numbers, run: Run, random: Random | None = None
) -> Numbers | None:
    """A region, as a count of tokens. Choices take in the fewest states first, or with `random` nearly so."""
    waiting = [(_first_sides(grouping, inside, outside), np.full(len(grouping), _UNSETTLED))]
    if (waiting[0][0][inside] == _OUTSIDE).any():
        return None
    for _ in range(run.tuned(Splitting).growth_steps):
        if not waiting:
            break
        sides = _following(grouping, *waiting.pop())
        edges, uneven = _crossings(grouping, sides, run)
        if not uneven.any():
            return np.where(sides == _INSIDE, 1, 0)
        waiting += [(sides, ways) for ways in _next_ways(edges, uneven, random)]
    return None


def nearly_grown(grouping: Grouping, inside: Numbers, barred: int, run: Run) -> tuple[Numbers, bool]:
    """The set that the fewest groups cross unevenly, and whether none does, in a growth that never turns back."""
    sides = _first_sides(grouping, inside, np.array([barred]))
    best, fewest = sides, len(grouping) + 1
    for _ in range(run.tuned(Splitting).growth_steps):
        edges, uneven = _crossings(grouping, sides, run)
        if uneven.sum() < fewest:
            best, fewest = sides, int(uneven.sum())
        added = _states_added(edges, uneven)
        choices = np.isfinite(added).sum(axis=0)
        if not choices.any():
            break
        forced, cheapest = choices == 1, np.arange(len(grouping)) == added.min(axis=0).argmin()
        chosen = forced if forced.any() else cheapest
        sides = _following(grouping, sides, np.where(chosen, added.argmin(axis=0), _UNSETTLED), only=_INSIDE)
    return (best == _INSIDE).astype(np.int32), not fewest


def _first_sides(grouping: Grouping, inside: Numbers, outside: Numbers) -> Numbers:
    sides = np.zeros(len(grouping.lts.states), dtype=np.int8)
    sides[inside], sides[outside] = _INSIDE, _OUTSIDE
    return sides


def _kinds(grouping: Grouping, sides: Numbers) -> Numbers:
    kinds: Numbers = 3 * sides.take(grouping.lts.source) + sides.take(grouping.lts.target)
    return kinds


def _crossings(grouping: Grouping, sides: Numbers, run: Run) -> tuple[Numbers, Numbers]:
    """The number of edges by kind and group, and for each group whether it is uneven if all open states stay out."""
    count = len(grouping)
    run.spend(90 + 0.017 * len(grouping.of_edge) + 0.1 * count)
    edges = np.bincount(9 * grouping.of_edge + _kinds(grouping, sides), minlength=9 * count).reshape(count, 9).T
    return edges, (_GOES @ edges).max(axis=0) < grouping.sizes


def _states_added(edges: Numbers, uneven: Numbers) -> Numbers:
    """By way and uneven group, about how many states that takes in. Infinite where it is ruled out."""
    return np.where((_RULES_OUT @ edges == 0) & uneven, _TAKES_IN @ edges, np.inf)


def _following(grouping: Grouping, sides: Numbers, ways: Numbers, only: int | None = None) -> Numbers:
    """With open states on the sides that these ways demand. A clash shows later, as a group with no way left."""
    if (ways == _UNSETTLED).all():
        return sides
    after, cells = sides.copy(), (9 * ways).take(grouping.of_edge) + _kinds(grouping, sides)
    for ends, demands in ((grouping.lts.source, _DEMANDS_OF_SOURCE), (grouping.lts.target, _DEMANDS_OF_TARGET)):
        demanded = demands.take(cells)
        edges = (demanded if only is None else demanded == only).nonzero()[0]
        after[ends[edges]] = demanded[edges]
    return after


def _next_ways(edges: Numbers, uneven: Numbers, random: Random | None) -> list[Numbers]:
    """What to try from here, the likeliest last."""
    possible = _RULES_OUT @ edges == 0
    choices = possible.sum(axis=0)
    if not choices.all():
        return []
    forced = np.where(choices == 1, possible.argmax(axis=0), _UNSETTLED)
    if (uneven & (choices == 1)).any():
        return [forced]
    added = _states_added(edges, uneven)
    # The group that must take in the most tells soonest whether the set can stay small.
    group = int(np.where(uneven, added.min(axis=0), -1).argmax())
    ways = possible[:, group].nonzero()[0].tolist()
    ways.sort(key=lambda way: -added[way, group] * (random.uniform(1, 3) if random else 1))
    return [np.where(np.arange(len(forced)) == group, way, forced) for way in ways]
