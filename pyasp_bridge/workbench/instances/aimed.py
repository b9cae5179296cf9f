"""Graphs of nets that meet the premises of claims, for premises that all small instances together rarely meet.

Nets are drawn with self-loops on shared places, which the rare premises need. One that meets a premise, or whose
labels relate in a new way, is kept, and later nets are small changes to those kept.
"""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.tuning.instances import DRAWS

from .collecting import Tick, collected
from .instance import Instance
from .properties import ANYWHERE, Where
from .small_nets import NetBounds, NetClass, heaviest_arc
from .sources import Nets

Probe = Callable[[Instance, Sequence[int]], tuple[list[int], Hashable]]
"""Of some claims, those whose premise an instance meets; and how its labels relate."""


class _Place(NamedTuple):
    tokens: int
    arcs: tuple[tuple[int, int], ...]
    """What each transition takes and puts."""


_Net = tuple[_Place, ...]


@dataclass(frozen=True)
class Aimed:
    bounds: NetBounds
    net_class: NetClass
    count: int
    """For each claim."""
    seed: int
    where: Where = ANYWHERE

    def search(self, claims: int, probe: Probe, tick: Tick) -> Iterable[Instance]:
        return collected(self._attempts(claims, probe), tick)

    def _attempts(self, claims: int, probe: Probe) -> Iterator[list[Instance]]:
        """For each net that is tried, its graph if that is new and meets a premise."""
        random, misses = Random(self.seed), 0
        hits: list[list[_Net]] = [[] for _ in range(claims)]
        kinds: set[Hashable] = set()
        novel: deque[_Net] = deque(maxlen=DRAWS.novel_nets)
        tried: set[Instance] = set()
        while misses < DRAWS.aimed_misses and (wanted := [c for c in range(claims) if len(hits[c]) < self.count]):
            misses += 1
            most = min(self.bounds.transitions, DRAWS.first_transitions + misses // DRAWS.misses_for_a_transition)
            near = hits[random.choice(wanted)]
            parents: Sequence[_Net] = random.choice([[], list(novel), near, near])
            net = self._changed(random.choice(parents), most, random) if parents else self._drawn(most, random)
            graph = self._graph(net)
            if not graph or graph in tried or not self.where.holds(graph):
                yield []
                continue
            tried.add(graph)
            met, kind = probe(graph, wanted)
            if kind not in kinds:
                kinds.add(kind)
                novel.append(net)
            for claim in met:
                hits[claim].append(net)
                misses = 0
            yield [graph] if met else []

    def _drawn(self, most: int, random: Random) -> _Net:
        count = random.randint((most + 1) // 2, most)
        loops = random.sample(range(count), random.randrange(count))
        places = random.randint((self.bounds.places + 1) // 2, self.bounds.places)
        return tuple(
            _Place(self._tokens(random), tuple(self._arcs(random, transition in loops) for transition in range(count)))
            for _ in range(places)
        )

    def _changed(self, net: _Net, most: int, random: Random) -> _Net:
        if not net:
            return net
        places, count = list(net), len(net[0].arcs)
        for _ in range(random.choice((1, 1, 2, 3))):
            at, transition, change = random.randrange(len(places)), random.randrange(count), random.randrange(8)
            is_loop = all(take == put for take, put in (place.arcs[transition] for place in places))
            tokens, arcs = places[at]
            if change == 0:
                places[at] = _Place(self._tokens(random), arcs)
            elif change == 1 and len(places) < self.bounds.places:
                places.append(_Place(self._tokens(random), ((0, 0),) * count))
            elif change == 2 and count < most:
                places = [_Place(p.tokens, (*p.arcs, self._arcs(random, is_loop))) for p in places]
                count += 1
            else:
                new = self._arcs(random, is_loop and change > 3)
                places[at] = _Place(tokens, (*arcs[:transition], new, *arcs[transition + 1 :]))
        return tuple(places)

    def _tokens(self, random: Random) -> int:
        return min(self.bounds.tokens, random.choice((0, 1, 1, random.randint(1, max(1, self.bounds.tokens)))))

    def _arcs(self, random: Random, is_loop: bool) -> tuple[int, int]:
        heaviest = heaviest_arc(self.bounds, self.net_class.target)
        take, put = (random.choice((1, random.randint(1, heaviest))) for _ in range(2))
        if is_loop and not self.net_class.target.pure:
            return random.choice(((0, 0), (0, 0), (take, take)))
        return random.choice(((0, 0), (0, 0), (0, 0), (take, 0), (take, 0), (0, put), (take, put)))

    def _graph(self, net: _Net) -> Instance | None:
        columns = zip(*(place.arcs for place in net), strict=True)
        transitions = [(tuple(take for take, _ in arcs), tuple(put for _, put in arcs)) for arcs in columns]
        if not transitions or transitions not in self.net_class:
            return None
        return next(self.net_class.graphs(transitions, [tuple(p.tokens for p in net)], self.bounds.states), None)

    def __str__(self) -> str:
        aim = f"{counted(self.count, 'instance')} for each premise"
        return f"a search (seed {self.seed}) for {aim}, among {Nets(self.bounds, self.net_class, self.where)}"
