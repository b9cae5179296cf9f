"""Drop the places and side conditions that only tell transitions of one label apart.

Each is needed for the split as it stands. But where b/1 comes before b/2, the two may as well be concurrent: the graph
is another, and yet bisimilar to the input.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pyasp_bridge.models.net import Net, Place

from .grouping import Numbers
from .relabelling import Relabelling


def without_spare_parts(net: Net, split: Relabelling, is_solution: Callable[[Net], bool], *, by_state: bool) -> Net:
    """The net must solve the split. `by_state` says that a marking may enable only the labels of its own state."""
    lts, number = split.grouping.lts, {transition: index for index, transition in enumerate(split.labels)}
    may_fire = np.full((len(lts.labels), len(lts.states)), not by_state)
    may_fire[lts.label, lts.source] = True
    forbidden = dict(zip(lts.labels, ~may_fire, strict=True))
    tokens: dict[str, Numbers] = {}
    for place in net.places:
        effect = {
            number[t]: place.produce.get(t, 0) - place.consume.get(t, 0) for t in (*place.consume, *place.produce)
        }
        tokens[place.name] = split.spec.forest.tokens([place.tokens], effect)

    def fires_wrongly(transition: str, places: tuple[Place, ...]) -> bool:
        states = forbidden[split.labels[transition]]
        for place in places:
            if transition in place.consume:
                states = states & (tokens[place.name] >= place.consume[transition])
        return bool(states.any())

    while True:
        for places, freed in _lighter(net.places):
            lighter = replace(net, places=places)
            if not any(fires_wrongly(transition, places) for transition in freed) and is_solution(lighter):
                net = lighter
                break
        else:
            return net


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
