"""Every deterministic, reachable LTS within bounds, once up to the names of states and labels."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from math import gcd
from random import Random
from typing import NamedTuple

from pyasp_bridge.models.tuning.instances import PART_SIZES, PartSizes

from .instance import NO_EDGE, Instance, Spread, canonical, relabelled
from .properties import ANYWHERE, Where

_Vector = tuple[int, ...]


class _Places(NamedTuple):
    """A basis of the places that the edges so far allow: the tokens in each state, and the effect of each label."""

    markings: tuple[_Vector, ...]
    effects: tuple[_Vector, ...]


class _Part(NamedTuple):
    """The tables of one size that begin in one way."""

    height: int
    width: int
    edges: int
    solvable_only: bool
    where: Where
    most_steps: int
    beginning: _Vector = ()


class _EnoughError(Exception):
    """Ends the listing of a part, with the slots that were filled."""


def small_lts(
    states: int,
    labels: int,
    solvable_only: bool,
    spread: Spread = map,
    where: Where = ANYWHERE,
    sizes: PartSizes = PART_SIZES,
) -> Iterator[Instance]:
    """Smallest first. A table is dropped as soon as it cannot have the properties that are wanted, and with
    `solvable_only` as soon as no net can tell two of its states apart."""
    yield from filter(where.holds, [Instance(0, ())])
    parts = (
        _Part(height, width, edges, solvable_only, where, sizes.table_steps)
        for height in range(1, states + 1)
        for width in range(1, labels + 1)
        for edges in range(max(height - 1, width), height * width + 1)
    )
    yield from _in_order(parts, spread)


def _in_order(parts: Iterable[_Part], spread: Spread) -> Iterator[Instance]:
    for instances, rest in spread(_listed, parts):
        yield from instances
        yield from _in_order(rest, spread)


def _listed(part: _Part) -> tuple[list[Instance], list[_Part]]:
    """Its first tables, and if there may be many more, smaller parts that hold the rest in order."""
    found: list[Instance] = []
    try:
        _list_tables(part, found)
    except _EnoughError as enough:
        filled: _Vector = enough.args
        beginnings = [filled]
        for slot in reversed(range(len(part.beginning), len(filled))):
            later = (target for target in (*range(part.height), NO_EDGE) if target > filled[slot])
            beginnings += [(*filled[:slot], target) for target in later]
        return found, [part._replace(beginning=beginning) for beginning in beginnings]
    return found, []


def random_lts(random: Random, states: int, labels: int, solvable_only: bool, where: Where = ANYWHERE) -> Instance:
    """Each slot is filled in turn, with a new state, a known one or no edge. `where` only steers that choice."""
    table: list[int] = []
    seen, places = 1, _free_places(labels)
    while len(table) < seen * labels:
        state, label = divmod(len(table), labels)
        target = random.choice([min(seen, states - 1), random.randrange(seen), NO_EDGE])
        if not where.may_hold([*table, target], labels, states):
            targets = (*range(min(seen + 1, states)), NO_EDGE)
            target = random.choice([t for t in targets if where.may_hold([*table, t], labels, states)] or [NO_EDGE])
        if solvable_only and target != NO_EDGE:
            # A marking that is known already leaves no choice.
            reached = _after(places, state, label)
            target = places.markings.index(reached) if reached in places.markings else target
            narrowed = _with_edge(places, state, label, target)
            places, target = (narrowed, target) if narrowed else (places, NO_EDGE)
        seen += target == seen
        table.append(target)
    return canonical(table, labels)


def _list_tables(part: _Part, found: list[Instance]) -> None:
    """Numbering the states breadth first fixes their names. Of the orders of the labels, the least table is kept."""
    height, width, edges, solvable_only, where, most_steps, beginning = part
    slots, fixed, steps = height * width, len(beginning), most_steps + len(beginning)
    table = [NO_EDGE] * slots

    def fill(slot: int, seen: int, left: int, places: _Places | None) -> None:
        """The slots before this one are filled, and mention `seen` states. `left` edges are yet to be placed."""
        nonlocal steps
        if 0 < slot <= fixed and table[slot - 1] != beginning[slot - 1]:
            return
        steps -= 1
        if steps < 0:
            raise _EnoughError(*table[:slot])
        if slot == width and not _is_least_row(tuple(table[:width])):
            return
        if where.wanted and not where.may_hold(table[:slot], width, height):
            return
        if slot == slots:
            has_every_label = all(min(table[label::width]) != NO_EDGE for label in range(width))
            if has_every_label and _is_least(table, width):
                found.extend(filter(where.holds, [Instance(width, tuple(table))]))
            return
        state, label = divmod(slot, width)
        if state == seen:
            return
        # The edges that are left must suffice to reach every state.
        lowest = 0 if left > height - seen else seen
        for target in range(lowest, min(seen + 1, height)) if left else ():
            narrowed = places and _with_edge(places, state, label, target)
            if narrowed or not places:
                table[slot] = target
                fill(slot + 1, max(seen, target + 1), left - 1, narrowed)
        if left < slots - slot:
            table[slot] = NO_EDGE
            fill(slot + 1, seen, left, places)

    fill(0, 1, edges, _free_places(width) if solvable_only else None)


@lru_cache(maxsize=1 << 12)
def _is_least_row(row: _Vector) -> bool:
    """The least order has the self-loops first, then the other edges by target, the most frequent target first."""
    sizes = [row.count(target) for target in range(1, len(row) + 1)]
    return list(row) == sorted(row) and sizes == sorted(sizes, reverse=True)


def _is_least(table: list[int], width: int) -> bool:
    columns = [table[label::width] for label in range(width)]
    for order in _orders_keeping(tuple(table[:width]), tuple(map(columns.index, columns))):
        for own, other in zip(table, relabelled(table, width, order), strict=True):
            if other < own:
                return False
            if other > own:
                break
    return True


@lru_cache(maxsize=1 << 12)
def _orders_keeping(row: _Vector, labels: _Vector) -> list[_Vector]:
    """The other orders of the labels that give the same first row. Labels with equal columns have one number here."""
    orders: list[_Vector] = [()]
    for length in range(1, len(row) + 1):
        longer = ((*order, a) for order in orders for a in set(labels) if order.count(a) < labels.count(a))
        orders = [order for order in longer if tuple(islice(relabelled(row, len(row), order), length)) == row[:length]]
    return [order for order in orders if order != labels]


def _free_places(labels: int) -> _Places:
    return _Places(((0,) * labels,), tuple(tuple(int(a == b) for b in range(labels)) for a in range(labels)))


def _after(places: _Places, state: int, label: int) -> _Vector:
    return tuple(map(sum, zip(places.markings[state], places.effects[label], strict=True)))


@lru_cache(maxsize=1 << 16)
def _with_edge(places: _Places, state: int, label: int, target: int) -> _Places | None:
    """The places that allow one more edge, or None if they mark two states alike."""
    reached = _after(places, state, label)
    if target == len(places.markings):
        return None if reached in places.markings else _Places((*places.markings, reached), places.effects)
    gap = [got - wanted for got, wanted in zip(reached, places.markings[target], strict=True)]
    if not any(gap):
        return places
    pivot, divisor = next(place for place, tokens in enumerate(gap) if tokens), gcd(*gap)

    def combined(vector: _Vector) -> _Vector:
        rest = (place for place in range(len(gap)) if place != pivot)
        return tuple((vector[place] * gap[pivot] - vector[pivot] * gap[place]) // divisor for place in rest)

    markings = tuple(map(combined, places.markings))
    return _Places(markings, tuple(map(combined, places.effects))) if len(set(markings)) == len(markings) else None
