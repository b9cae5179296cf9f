"""Many random plain nets, each with all of its markings, as a quick source of counterexamples.

Further labels can lead to any markings of a net. Each brings along what can be reached from it, and so shows some
events: a label is enabled, is enabled without another, or disables another. A pattern demands some events and forbids
others. So a net shows it if the markings without a forbidden event have all those that are demanded.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.logic.finite_models import FiniteModel
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.models.tuning.proofs import Discovering
from pyasp_bridge.theory.membership import offence

from .patterns import Fact

# The first place has the most consumers and two bits. Labels that disable each other in a circle need two tokens.
_TOKEN = (1, 4, 8, 16, 32, 64)
_PLACES, _FIRST = len(_TOKEN), 3
_MARKINGS = np.arange(2 * _TOKEN[-1], dtype=np.uint8)
_BATCH, _WORK_A_NET = 10_000, 20


class RandomNets:
    """A marking or a preset is the sum of its tokens. A set of events is the bits of a number."""

    def __init__(self, labels: int, target: Target, constants: Constants, run: Run) -> None:
        self._labels, random = range(labels), np.random.default_rng(0)
        events: list[Fact] = [(name, *pair) for name in ("alone", "disables") for pair in permutations(self._labels, 2)]
        events += (*(("occurs", label) for label in self._labels), ("overflow",))
        self._bit: dict[Fact, Any] = {event: np.uint16(1 << index) for index, event in enumerate(events)}
        presets = self._presets(target, constants)
        count = min(run.tuned(Discovering).random_nets, 100**labels) * bool(presets)
        self._takes = np.array(presets, np.uint8).reshape(-1, labels)[random.integers(len(presets) or 1, size=count)]
        coins = random.integers(len(_MARKINGS), size=(3, count, labels), dtype=np.uint8) & sum(_TOKEN)
        # Half of the arcs are side conditions, and an eighth of the other places get a token.
        self._puts = coins[0] & (self._takes | coins[1] & coins[2])
        self._events = np.zeros((count, len(_MARKINGS)), np.uint16)
        for batch in (slice(start, start + _BATCH) for start in range(0, count, _BATCH)):
            run.spend(_BATCH * _WORK_A_NET)
            self._events[batch] = self._events_from(self._takes[batch], self._puts[batch])

    def _presets(self, target: Target, constants: Constants) -> list[list[int]]:
        """For each choice of postsets that the class allows, some ways to give these to the places."""
        random, names, found = np.random.default_rng(1), tuple(map(str, self._labels)), list[list[int]]()
        postsets = [postset for size in self._labels for postset in combinations(self._labels, size + 1)]
        for family in (family for size in range(1, _PLACES + 1) for family in combinations(postsets, size)):
            places = (Place(str(postset), 0, {names[label]: 1 for label in postset}, {}) for postset in family)
            if not offence(Net(names, tuple(places)), target, constants):
                for copies in random.integers(len(family), size=(len(family) ** 2, _PLACES - len(family))):
                    chosen = list(zip(_TOKEN, [*reversed(family), *(family[copy] for copy in copies)], strict=True))
                    found.append([sum(token for token, fed in chosen if label in fed) for label in self._labels])
        return [presets for presets in found if all(presets)]

    def _events_from(self, takes: NDArray[np.uint8], puts: NDArray[np.uint8]) -> NDArray[np.uint16]:
        """For each net and marking, those in all that can be reached."""
        events, moves = np.zeros((len(takes), len(_MARKINGS)), np.uint16), []
        enabled = [_marked(_MARKINGS) & takes[:, [label]] == takes[:, [label]] for label in self._labels]
        events |= (_MARKINGS & _FIRST == _FIRST) * self._bit["overflow",]
        for label in self._labels:
            left = _MARKINGS - takes[:, [label]]
            overflows = (left & puts[:, [label]] > _FIRST) | (_MARKINGS & _FIRST == _FIRST)
            after = np.where(enabled[label] & ~overflows, left + puts[:, [label]], _MARKINGS)
            moves.append((after + np.arange(len(takes))[:, None] * len(_MARKINGS)).astype(np.int32))
            events |= enabled[label] * (self._bit["occurs", label] | overflows * self._bit["overflow",])
            for other in (other for other in self._labels if other != label):
                events |= (enabled[label] & ~enabled[other]) * self._bit["alone", label, other]
                events |= (enabled[other] & ~enabled[other].take(moves[-1])) * self._bit["disables", label, other]
        while not np.array_equal(events, further := events | np.bitwise_or.reduce([*map(events.take, moves)])):
            events = further
        return events

    def showing(self, literals: Sequence[tuple[Fact, bool]]) -> Iterator[FiniteModel]:
        """Each with few markings. Whether it is in the class once further labels lead to these remains to be seen."""
        demanded, forbidden = sum(self._bit["occurs", label] for label in self._labels), self._bit["overflow",]
        fits = np.ones(len(self._events), np.bool_)
        for (name, *labels), value in literals:
            if name == "self_loop":
                fits &= (self._takes[:, labels[0]] == self._puts[:, labels[0]]) == value
            elif (name == "disables") == value:
                demanded |= self._bit["disables" if value else "alone", *labels]
            else:
                forbidden |= self._bit["alone" if value else "disables", *labels]
        allowed = self._events * (self._events & forbidden == 0)
        for net in np.flatnonzero(fits & (np.bitwise_or.reduce(allowed, axis=1) & demanded == demanded)):
            roots, missing = [], demanded
            while missing:
                roots.append(int(np.bitwise_count(allowed[net] & missing).argmax()))
                missing &= ~allowed[net, roots[-1]]
            yield _model(self._takes[net].tolist(), self._puts[net].tolist(), roots)


def _marked(marking: Any) -> Any:
    """With the bit of each place that is not empty."""
    return marking | marking >> 1 & 1


def _model(takes: list[int], puts: list[int], markings: list[int]) -> FiniteModel:
    edges: list[tuple[int, ...]] = []
    for state, marking in enumerate(markings):
        for label, (preset, postset) in enumerate(zip(takes, puts, strict=True)):
            if _marked(marking) & preset == preset:
                after = marking - preset + postset
                markings += [after] * (after not in markings)
                edges.append((state, label, markings.index(after)))
    tokens = [[marking & _FIRST, *(int(marking & token > 0) for token in _TOKEN[1:])] for marking in markings]
    rows = ([[int(places & token > 0) for places in arcs] for token in _TOKEN] for arcs in (takes, puts))
    return FiniteModel(len(takes), edges, tokens, *rows)
