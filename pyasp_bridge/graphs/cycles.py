"""An exact basis of the cycles of an LTS, in integers."""

from collections import defaultdict
from collections.abc import Iterator
from math import gcd, lcm

import numpy as np

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.tuning.passes import Passes

from .forest import Forest
from .vectors import Vector


def cycle_basis(lts: LTS, forest: Forest, deadline: Deadline) -> dict[int, Vector]:
    """Chords, each with its Parikh vector, such that these vectors are a basis of all cycles."""
    is_chord = np.ones(len(lts.source), dtype=np.bool_)
    is_chord[forest.entry[forest.entry >= 0]] = False
    suspects = np.flatnonzero(is_chord)
    basis: dict[int, Vector] = {}
    echelon: dict[int, Vector] = {}
    most = max(deadline.tuned(Passes).sampled_chords, 2 * len(lts.labels))
    while len(suspects):
        sample = suspects[:: 1 + (len(suspects) - 1) // most].tolist()
        vectors = {tuple(sorted(_chord(lts, forest, edge).items())): edge for edge in reversed(sample)}
        # Short cycles first: they make sparse rows and small witnesses.
        for items in sorted(vectors, key=lambda items: (len(items), vectors[items])):
            deadline.check()
            if extend(echelon, dict(items)):
                basis[vectors[items]] = dict(items)
        if len(suspects) <= most:
            break
        unexplained = np.zeros(len(lts.source), dtype=np.bool_)
        for effect in _packed(null_space(echelon, len(lts.labels)), 2 * forest.depth + 1):
            deadline.check()
            tokens = forest.tokens([0] * forest.root_count, effect)
            change = np.zeros(len(lts.labels), dtype=tokens.dtype)
            change[list(effect)] = list(effect.values())
            reached = tokens.take(lts.source)
            reached += change.take(lts.label)
            unexplained |= reached != tokens.take(lts.target)
        suspects = np.flatnonzero(unexplained)
    return basis


def _chord(lts: LTS, forest: Forest, edge: int) -> Vector:
    around = _combine(1, forest.parikh(lts.source[edge]), -1, forest.parikh(lts.target[edge]))
    return _combine(1, around, 1, {int(lts.label[edge]): 1})


def _combine(factor: int, vector: Vector, other_factor: int, other: Vector) -> Vector:
    total = {label: factor * count for label, count in vector.items()}
    for label, count in other.items():
        total[label] = total.get(label, 0) + other_factor * count
    return {label: count for label, count in total.items() if count}


def _eliminate(vector: Vector, pivot: int, row: Vector) -> Vector:
    reduced = _combine(row[pivot], vector, -vector[pivot], row)
    divisor = gcd(*reduced.values())
    return {label: count // divisor for label, count in reduced.items()} if divisor > 1 else reduced


def extend(echelon: dict[int, Vector], vector: Vector) -> bool:
    """Add a vector to a reduced echelon form, which maps pivots to rows. False if it depends on the others."""
    for pivot in [label for label in vector if label in echelon]:
        vector = _eliminate(vector, pivot, echelon[pivot])
    if not vector:
        return False
    pivot = min(vector, key=lambda label: (abs(vector[label]), -label))
    for other, row in echelon.items():
        if pivot in row:
            echelon[other] = _eliminate(row, pivot, vector)
    echelon[pivot] = vector
    return True


def lightest_basis(basis: list[Vector]) -> list[Vector]:
    """The basis or its echelon form, which mostly has fewer terms but may have huge ones."""
    echelon: dict[int, Vector] = {}
    for vector in basis:
        extend(echelon, vector)
    return min(basis, [*echelon.values()], key=lambda rows: sum(abs(n) for row in rows for n in row.values()))


def null_space(echelon: dict[int, Vector], labels: int) -> Iterator[Vector]:
    """A basis of the effects that are zero around every cycle known so far."""
    rows_with: dict[int, dict[int, Vector]] = defaultdict(dict)
    for pivot, row in echelon.items():
        for label in row:
            rows_with[label][pivot] = row
    for free in range(labels):
        if free not in echelon:
            rows = rows_with[free]
            scale = lcm(*(row[pivot] for pivot, row in rows.items()))
            yield {free: scale} | {pivot: -row[free] * scale // row[pivot] for pivot, row in rows.items()}


def _packed(effects: Iterator[Vector], length: int) -> Iterator[Vector]:
    """Several effects as the digits of one, which is zero on a cycle of this length only if each of them is."""
    packed: Vector = {}
    unit = 1
    for effect in effects:
        base = length * max(map(abs, effect.values())) + 1
        if packed and unit * base >= 1 << 62:
            yield packed
            packed, unit = {}, 1
        packed = _combine(1, packed, unit, effect)
        unit *= base
    if packed:
        yield packed
