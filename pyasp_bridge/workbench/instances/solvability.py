"""Whether any net at all solves an instance, decided quickly for many similar instances in a row.

With weights and side conditions free, a place is as good as its effects: give it plenty of tokens, and let each label
take the least that the place holds where the label is enabled. So the effects that served earlier instances, such as
a word's prefix, are tried first, all at once, and only the problems that they leave go to a linear program.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.instances import PART_SIZES, SIFTING, PartSizes
from pyasp_bridge.regions.conditions import Disabled, Distinct, Problem
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region

from .instance import NO_EDGE, Instance, Spread

# Below this, effects times the length of a path fit into 64 bits.
_SMALL = 1 << 31


class KnownEffects:
    def __init__(self) -> None:
        self._by_labels: dict[int, NDArray[Any]] = {}

    def solvable(self, instance: Instance, separate_states: bool = True) -> bool:
        """Exact: yes by arithmetic on whole numbers, no by a checked refutation."""
        labels, finder = instance.labels, None
        if not labels:
            return True
        effects = self._by_labels.get(labels, np.zeros((labels, 1), dtype=np.int64))[:, -SIFTING.effects :]
        while problem := _unsolved_problem(instance, effects, separate_states):
            finder = finder or RegionFinder(specification(instance), Target("general"), Run())
            region = finder.find(Request((problem,)))
            if not isinstance(region, Region):
                return False
            effect = [region.produce.get(label, 0) - region.consume.get(label, 0) for label in range(labels)]
            column = np.array(effect, dtype=np.int64 if max(map(abs, effect)) < _SMALL else object)
            self._by_labels[labels] = effects = np.column_stack((effects, column))
        return True


# Effects only save time, so those of other runs do no harm.
_of_this_process = KnownEffects()


def solvable_or_none(
    instances: Iterable[Instance | None], spread: Spread = map, sizes: PartSizes = PART_SIZES
) -> Iterator[Instance | None]:
    """The instances in their order, with None for each that no net solves."""
    return chain.from_iterable(spread(_sifted, _parts(instances, sizes.tested_slots)))


def _parts(instances: Iterable[Instance | None], most_slots: int) -> Iterator[list[Instance | None]]:
    """Large instances come in fewer, since a budget is looked at only between parts."""
    part: list[Instance | None] = []
    slots = 0
    for instance in instances:
        part.append(instance)
        slots += 1 + len(instance.table if instance else ())
        if slots >= most_slots:
            yield part
            part, slots = [], 0
    yield part


def _sifted(instances: list[Instance | None]) -> list[Instance | None]:
    return [instance if instance and _of_this_process.solvable(instance) else None for instance in instances]


def specification(instance: Instance, separate_states: bool = True) -> Specification:
    spec = Specification.of_whole(instance.to_lts(), separate_states=separate_states)
    assert isinstance(spec, Specification), "an instance is deterministic and reachable"
    return spec


def _unsolved_problem(instance: Instance, effects: NDArray[Any], separate_states: bool) -> Problem | None:
    """`effects` has a row for each label and a column for each place."""
    parikh = [[0] * instance.labels]
    for state, label, target in instance.edges():
        if target == len(parikh):
            parikh.append(parikh[state].copy())
            parikh[target][label] += 1
    table = np.array(instance.table).reshape(-1, instance.labels)
    enabled = table != NO_EDGE
    sources, labels = enabled.nonzero()
    tokens = np.array(parikh) @ effects
    tokens = tokens[:, (tokens[sources] + effects[labels] == tokens[table[enabled]]).all(axis=0)]
    for label, where in enumerate(enabled.T):
        settled = where | (tokens < tokens[where].min(axis=0)).any(axis=1)
        if not settled.all():
            return Disabled(int(settled.argmin()), label)
    if not separate_states or len(set(map(tuple, parikh))) == len(parikh) == len(sources) + 1:
        # In a tree, a counter for each label tells different Parikh vectors apart.
        return None
    first: dict[tuple[int, ...], int] = {}
    for state, marking in enumerate(tokens.tolist()):
        if (twin := first.setdefault(tuple(marking), state)) != state:
            return Distinct(twin, state)
    return None
