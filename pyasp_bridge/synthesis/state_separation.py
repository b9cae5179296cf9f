"""States that a set of regions does not tell apart, found by partitioning the states and never by listing pairs."""

from collections import Counter
from collections.abc import Iterable, Mapping
from copy import copy
from itertools import combinations
from random import Random

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.vectors import difference
from pyasp_bridge.regions.conditions import Distinct
from pyasp_bridge.regions.region import Filling, Region

# The tokens of so many places are summed one by one, and those of more in a single pass along the forest.
_FEW_PLACES = 8


class Markings:
    """The markings that some regions give to the states. A hash settles the common case, that all differ."""

    def __init__(self, spec: Specification, regions: Iterable[Region]) -> None:
        self._spec = spec
        self._factors: dict[Filling, int] = {}
        self._places: Counter[Filling] = Counter()
        """Places that differ in their side conditions alone may have one filling."""
        self._random = Random(0)
        self._hashes = self._hashed(self._admit(regions))

    def add(self, region: Region) -> None:
        self._hashes += self._hashed(self._admit([region]))

    def exchanged(self, old: Iterable[Region], new: Iterable[Region]) -> "Markings":
        """A copy in which some regions have given way to others."""
        other = copy(self)
        other._factors, other._places, leaving = dict(self._factors), self._places.copy(), {}
        for region in old:
            other._places[region.filling] -= 1
            if not other._places[region.filling]:
                leaving[region.filling] = -other._factors.pop(region.filling)
        other._hashes = self._hashes + self._hashed(leaving) + self._hashed(other._admit(new))
        return other

    def unseparated(self) -> Distinct | None:
        """Two states that must differ and do not, as near the start as is convenient."""
        if self._spec.distinct is not None:
            return next((Distinct(*pair) for pair in self._spec.distinct if self._same(*pair)), None)
        ordered = np.sort(self._hashes)
        repeated = ordered[1:][ordered[1:] == ordered[:-1]]
        if not len(repeated):
            return None
        # Equal markings share a hash, so the exact partition is needed only within the groups that do.
        for start in range(0, self._spec.state_count, 1024):
            hashes = self._hashes[start : start + 1024]
            for value in hashes[repeated.take(repeated.searchsorted(hashes), mode="clip") == hashes]:
                sharing = np.flatnonzero(self._hashes == value).tolist()
                for first, state in combinations(sharing, 2):
                    if self._same(first, state):
                        return Distinct(first, state)
        return None

    def _same(self, state: int, other: int) -> bool:
        forest = self._spec.forest
        if not forest.is_large or forest.root_count > 1:
            return all(filling.tokens[state] == filling.tokens[other] for filling in self._factors)
        between = difference(forest.parikh(state), forest.parikh(other))
        return not any(sum(n * between.get(t, 0) for t, n in filling.effect.items()) for filling in self._factors)

    def _admit(self, regions: Iterable[Region]) -> dict[Filling, int]:
        admitted = {}
        for region in regions:
            self._places[region.filling] += 1
            if self._places[region.filling] == 1:
                admitted[region.filling] = self._random.getrandbits(64) | 1
        self._factors |= admitted
        return admitted

    def _hashed(self, factors: Mapping[Filling, int]) -> NDArray[np.uint64]:
        """The sum of the tokens, each times its factor, up to a constant. The sum is a place like any other."""
        spec = self._spec
        if spec.distinct is not None:
            return np.zeros(0, dtype=np.uint64)
        if spec.forest.root_count == 1 and len(factors) > _FEW_PLACES:
            effect: Counter[int] = Counter()
            for filling, factor in factors.items():
                effect.update({label: factor * change for label, change in filling.effect.items()})
            return spec.forest.hashes(effect)
        hashes = np.zeros(spec.state_count, dtype=np.uint64)
        for filling, factor in factors.items():
            tokens = filling.tokens % 2**64 if filling.tokens.dtype == object else filling.tokens
            hashes += tokens.astype(np.uint64) * np.uint64(factor % 2**64)
        return hashes
