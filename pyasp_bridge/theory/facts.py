"""The facts that describe a target, the labels of an LTS, or a net to the rules."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.terms import Term

Arcs = tuple[Mapping[int, int], Mapping[int, int]]
"""What a place gives to each label, and what it gets from each."""

# No file can spell this name, so no term of a user's is mistaken for a place.
PLACE = "place number"
_HUGE = 2**30


def side_condition_facts(target: Target) -> Iterator[Term]:
    yield from (("class_has", name) for name in target.added_properties)


def label_facts(spec: Specification) -> Iterator[Term]:
    """A part of an LTS says nothing about where a label is *not* enabled, so it yields no relations."""
    yield from (("label", label) for label in range(spec.label_count))
    if spec.fixes_enabling:
        enabling = spec.enabling
        for name, holds in (("occurs", enabling.occurs), ("self_loop", enabling.self_loop)):
            yield from ((name, label) for label in np.flatnonzero(holds).tolist())
        for name, table in (("implies", enabling.implies), ("disables", enabling.disables)):
            yield from ((name, a, b) for a, b in table.pairs() if a != b)


def location_facts(target: Target, labels: Sequence[str]) -> Iterator[Term]:
    known = dict(target.location_of)
    number = {location: index for index, location in enumerate(dict.fromkeys(known.values()))}
    yield from (("label_location", index, number[known[name]]) for index, name in enumerate(labels) if name in known)


def behaviour_facts(together: Iterable[tuple[int, int]], short: Iterable[tuple[int, int, int]] = ()) -> Iterator[Term]:
    """Pairs of labels that are enabled together, and each place that cannot serve such a pair at once."""
    for a, b in together:
        yield from (("enabled_together", a, b), ("enabled_together", b, a))
    for place, a, b in short:
        yield from (("too_few_for_both", (PLACE, place), *pair) for pair in ((a, b), (b, a)))


def net_facts(arcs: Sequence[Arcs], *, weights: bool = False) -> Iterator[Term]:
    """Without `weights`, only their order within each place is told."""
    # Weights can exceed clingo's integers, so huge ones keep only their order.
    huge = sorted({weight for consume, _ in arcs for weight in consume.values() if weight >= _HUGE})
    told = {weight: rank for rank, weight in enumerate(huge, _HUGE)}
    for number, (consume, produce) in enumerate(arcs):
        place = (PLACE, number)
        yield "place", place
        yield from (("consumes", place, label) for label in consume)
        yield from (("produces", place, label) for label in produce)
        if weights:
            yield from (("weight", place, label, told.get(weight, weight)) for label, weight in consume.items())
        elif len(set(consume.values())) > 1:
            yield from (("outweighs", place, a, b) for a in consume for b in consume if consume[a] > consume[b])
        if any(weight > 1 for weight in (*consume.values(), *produce.values())):
            yield "heavy", place
