"""Merge the edges of a large LTS with no solver at all, by keeping a safe net at every step.

It starts with a place for each state. A merge spoils the places that its two groups change differently, and unions of
two such places take over. It pays no heed to arcs, which makes it far quicker than the merges of a draft. That counts
on a graph of long paths with little concurrency.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, product
from random import Random

import numpy as np

from pyasp_bridge.graphs.hashing import scrambled
from pyasp_bridge.graphs.partition import Partition
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.splitting import Drafting

from .grouping import Grouping, Numbers


@dataclass(eq=False)
class _Place:
    states: int
    effect: dict[int, int]
    guarded: dict[int, None] = field(default_factory=dict)
    """The groups that are enabled only where it is marked."""
    tag: int = 0


class SafeMerges:
    """A group is named by one of its edges."""

    def __init__(self, lts: LTS, run: Run) -> None:
        self._lts, self._run, self._tuning = lts, run, run.tuned(Drafting)
        self._all = (1 << len(lts.states)) - 1
        self._groups, edges = Partition(), range(len(lts.source))
        self._sources = [1 << state for state in lts.source.tolist()]
        self._targets = [1 << state for state in lts.target.tolist()]
        self._near: list[dict[_Place, None]] = [{} for _ in edges]
        """For each group, the places that it changes or that guard it."""
        self._failed: list[set[int]] = [set() for _ in edges]
        self._tags = Random(0)
        self._prints = np.zeros(len(lts.states), dtype=np.uint64)
        self._places: dict[int, _Place] = {}
        places = [_Place(1 << state, {}) for state in range(len(lts.states))]
        for edge, (source, target) in enumerate(zip(lts.source.tolist(), lts.target.tolist(), strict=True)):
            places[source].guarded[edge] = None
            if source != target:
                places[source].effect[edge], places[target].effect[edge] = -1, 1
        for place in places:
            self._prints = self._toggled(self._prints, place)
            self._add(place)

    def grouping(self) -> Grouping:
        return Grouping(self._lts, np.array([self._groups.leader(edge) for edge in range(len(self._lts.source))]))

    def tokens(self) -> Iterator[Numbers]:
        return map(self._marked, self._places.values())

    def run(self, events: Grouping) -> None:
        """Concurrency first; then edges with alike surroundings, from the widest likeness down to the label alone."""
        for alike in (events, *reversed(list(self._by_surroundings()))):
            for number in np.flatnonzero(alike.sizes > 1).tolist():
                self._first_fit(alike.edges(number).tolist())

    def _by_surroundings(self) -> Iterator[Grouping]:
        lts, label = self._lts, scrambled(self._lts.label)
        ahead, behind = (np.zeros(len(lts.states), dtype=np.uint64) for _ in range(2))
        for _ in range(self._tuning.deepest_surroundings):
            yield Grouping(lts, scrambled(scrambled(label + ahead[lts.target]) + behind[lts.source]))
            onward, back = scrambled(label + ahead[lts.target]), scrambled(label + behind[lts.source])
            ahead, behind = np.zeros_like(ahead), np.zeros_like(behind)
            np.add.at(ahead, lts.source, onward)
            np.add.at(behind, lts.target, back)

    def _first_fit(self, edges: list[int]) -> None:
        kept: list[int] = []
        for edge in edges:
            self._run.spend(2)
            if (group := self._groups.leader(edge)) not in kept:
                untried = (other for other in kept if self._may_merge(other, group))
                if not any(self._merge(other, group) for other in islice(untried, self._tuning.unions_tried)):
                    kept.append(group)
                kept = list(dict.fromkeys(map(self._groups.leader, kept)))

    def _may_merge(self, kept: int, joined: int) -> bool:
        clash = self._sources[kept] & self._sources[joined] or self._targets[kept] & self._targets[joined]
        return not clash and kept not in self._failed[joined]

    def _merge(self, kept: int, joined: int) -> bool:
        near = self._near[kept] | self._near[joined]
        gap = {place: place.effect.get(kept, 0) - place.effect.get(joined, 0) for place in near}
        spoilt = [place for place in near if gap[place]]
        unions = self._unions(gap, kept, joined)
        sources = {group: self._sources[group] for place in spoilt for group in place.guarded if group != joined}
        sources[kept] = self._sources[kept] | self._sources[joined]
        self._run.spend(40 + 2 * len(unions) + 3 * len(sources))
        needed = self._cover(sources, gap, unions)
        prints = None if needed is None else self._separating(spoilt, needed, unions)
        if needed is None or prints is None:
            self._failed[joined].add(kept)
            self._failed[kept].add(joined)
            return False
        self._groups.join(joined, kept)
        self._prints, self._sources[kept] = prints, sources[kept]
        self._targets[kept] |= self._targets[joined]
        for other in self._failed[joined]:
            self._failed[other].add(kept)
        self._failed[kept] |= self._failed[joined]
        for place in spoilt:
            del self._places[place.states]
            for group in (*place.effect, *place.guarded):
                self._near[group].pop(place, None)
        for place in near:
            place.effect.pop(joined, None)
            place.guarded.pop(joined, None)
            if sources[kept] & ~place.states:
                place.guarded.pop(kept, None)
                if kept not in place.effect:
                    self._near[kept].pop(place, None)
        for place in needed:
            parts = unions[place]
            for part in parts:
                for group, change in part.effect.items():
                    place.effect[group] = place.effect.get(group, 0) + change
            place.effect = {group: change for group, change in place.effect.items() if change}
            candidates = (kept, *place.effect, *sources, *parts[0].guarded, *parts[1].guarded)
            place.guarded = {group: None for group in candidates if not self._sources[group] & ~place.states}
            self._add(place)
        return True

    def _unions(self, gap: dict[_Place, int], kept: int, joined: int) -> dict[_Place, tuple[_Place, _Place]]:
        """Of two disjoint places whose gaps cancel, or that each guard one of the groups. The smallest come first."""
        by_size, most = sorted(gap, key=lambda place: place.states.bit_count()), self._tuning.united_places
        up, down = ([place for place in by_size if gap[place] * sign > 0][:most] for sign in (1, -1))
        one, other = ([p for p in by_size if not gap[p] and g in p.guarded][:most] for g in (kept, joined))
        unions = {
            a.states | b.states: (a, b)
            for a, b in (*product(up, down), *product(one, other))
            if gap[a] == -gap[b] and not a.states & b.states
        }
        fresh = sorted((states for states in unions if states not in self._places), key=int.bit_count)
        return {_Place(states, {}): unions[states] for states in fresh}

    def _cover(
        self, sources: dict[int, int], gap: dict[_Place, int], unions: dict[_Place, tuple[_Place, _Place]]
    ) -> list[_Place] | None:
        """Unions that, with the places that survive, enable each group at its sources alone."""
        needed: dict[_Place, None] = {}
        for group, wanted in sources.items():
            allowed = self._all
            for place in (*self._near[group], *needed):
                if not gap.get(place) and not wanted & ~place.states:
                    allowed &= place.states
            for place in unions:
                if allowed == wanted:
                    break
                if not wanted & ~place.states and allowed & ~place.states:
                    allowed &= place.states
                    needed[place] = None
            if allowed != wanted:
                return None
        return list(needed)

    def _separating(
        self, spoilt: list[_Place], needed: list[_Place], unions: dict[_Place, tuple[_Place, _Place]]
    ) -> Numbers | None:
        """The states' fingerprints if all markings differ. `needed` gains the unions that this takes."""
        prints = self._prints
        for place in (*spoilt, *needed):
            prints = self._toggled(prints, place)
        while True:
            self._run.spend(0.05 * len(prints) + 10 * len(spoilt))
            ordered = np.sort(prints)
            if not len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
                return prints
            pair = sum(1 << state for state in np.flatnonzero(prints == repeated[0])[:2].tolist())
            parting = (place for place in unions if place not in needed and (place.states & pair).bit_count() == 1)
            if (found := next(parting, None)) is None:
                return None
            needed.append(found)
            prints = self._toggled(prints, found)

    def _toggled(self, prints: Numbers, place: _Place) -> Numbers:
        place.tag = place.tag or self._tags.getrandbits(64)
        return prints ^ self._marked(place) * np.uint64(place.tag)

    def _marked(self, place: _Place) -> Numbers:
        count = len(self._lts.states)
        packed = np.frombuffer(place.states.to_bytes((count + 7) // 8, "little"), dtype=np.uint8)
        return np.unpackbits(packed, count=count, bitorder="little")

    def _add(self, place: _Place) -> None:
        self._places[place.states] = place
        for group in (*place.effect, *place.guarded):
            self._near[group][place] = None
