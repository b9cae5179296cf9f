"""Drop the places and side conditions that only tell transitions of one label apart.

Each is needed for the split as it stands. But where b/1 comes before b/2, the two may as well be concurrent: the graph
is another, and yet bisimilar to the input.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.tuning.splitting import Splitting

from .grouping import Numbers
from .relabelling import Relabelling


def without_spare_parts(
    net: Net, split: Relabelling, is_solution: Callable[[Net], bool], tuning: Splitting, *, by_state: bool
) -> Net:
    """The net must solve the split. `by_state` says that a marking must enable just the labels of its own state."""
    probe = _Probe(net, split, tuning.markings_probed)
    failures_left = tuning.edges_verified_in_vain // max(1, len(split.lts.source))
    while True:
        for places, freed in _lighter(net.places):
            if by_state and probe.strays(places, freed):
                continue
            if is_solution(lighter := replace(net, places=places)):
                net = lighter
                break
            if (failures_left := failures_left - 1) <= 0:
                return net
        else:
            return net


class _Probe:
    """Plays a few steps from each state in which a lighter net can do more. That spares most verifications."""

    def __init__(self, net: Net, split: Relabelling, most_markings: int) -> None:
        lts, self._split, self._most = split.grouping.lts, split, most_markings
        self._number = {transition: index for index, transition in enumerate(split.labels)}
        self._label = list(split.labels.values())
        self._after = [defaultdict[str, set[int]](set) for _ in lts.states]
        for source, label, end in zip(lts.source.tolist(), lts.label.tolist(), lts.target.tolist(), strict=True):
            self._after[source][lts.labels[label]].add(end)
        self._tokens: dict[str, Numbers] = {}
        for place in net.places:
            arcs = (*place.consume, *place.produce)
            effect = {self._number[t]: place.produce.get(t, 0) - place.consume.get(t, 0) for t in arcs}
            self._tokens[place.name] = split.spec.forest.tokens([place.tokens], effect)

    def strays(self, places: tuple[Place, ...], freed: list[str]) -> bool:
        """Whether some marking enables other labels than any state does that its word leads to."""
        starts: set[int] = set()
        for name in freed:
            starts.update(sources := self._new_sources(places, name))
            if any(self._split.labels[name] not in self._after[state] for state in sources):
                return True
        if not starts:
            return False
        takes, puts = self._weights([p.consume for p in places]), self._weights([p.produce for p in places])
        markings = [np.array([self._tokens[p.name][state] for p in places]) for state in sorted(starts)]
        waiting = deque(zip(markings, ({state} for state in sorted(starts)), strict=True))
        for _ in range(self._most):
            marking, states = waiting.popleft()
            enabled = np.flatnonzero((takes <= marking).all(axis=1)).tolist()
            labels = {self._label[transition] for transition in enabled}
            if not (states := {state for state in states if self._after[state].keys() == labels}):
                return True
            for transition in enabled:
                reached = marking - takes[transition] + puts[transition]
                ends = {end for state in states for end in self._after[state][self._label[transition]]}
                if not any(self._is_marking_of(end, places, reached) for end in ends):
                    waiting.append((reached, ends))
            if not waiting:
                break
        return False

    def _new_sources(self, places: tuple[Place, ...], transition: str) -> list[int]:
        states = self._split.spec.where_disabled(self._number[transition])
        for place in places:
            if transition in place.consume:
                states &= self._tokens[place.name] >= place.consume[transition]
        return list(np.flatnonzero(states).tolist())

    def _is_marking_of(self, state: int, places: tuple[Place, ...], marking: Numbers) -> bool:
        return all(self._tokens[place.name][state] == tokens for place, tokens in zip(places, marking, strict=True))

    def _weights(self, arcs: list[Mapping[str, int]]) -> Numbers:
        """By transition and place."""
        return np.array([[weights.get(transition, 0) for weights in arcs] for transition in self._number])


def _lighter(places: tuple[Place, ...]) -> Iterator[tuple[tuple[Place, ...], list[str]]]:
    """The places less one, or less one token of a side condition, each with the transitions that this frees."""
    for index, place in enumerate(places):
        yield places[:index] + places[index + 1 :], list(place.consume)
    for index, place in enumerate(places):
        for transition in filter(place.produce.__contains__, place.consume):
            consume, produce = (
                {t: left for t, weight in arcs.items() if (left := weight - (t == transition))}
                for arcs in (place.consume, place.produce)
            )
            yield (
                (*places[:index], replace(place, consume=consume, produce=produce), *places[index + 1 :]),
                [transition],
            )
