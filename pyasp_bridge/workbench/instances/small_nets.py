"""The reachability graphs of all bounded nets of a class within bounds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement, permutations, product
from random import Random
from typing import NamedTuple

from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.models.tuning.instances import DRAWS, PART_SIZES
from pyasp_bridge.theory.class_traits import demands_places
from pyasp_bridge.verifier.structure import arc_fault, target_fault

from .instance import NO_EDGE, Instance, Spread, canonical, label_name

_Weights = tuple[int, ...]
Transition = tuple[_Weights, _Weights]
"""What it takes from each place, and what it puts on each."""

# A marking is one integer with this many bits a place. The top one stays clear, so that a borrow shows.
_BITS = 64

_canonical = lru_cache(maxsize=1 << 16)(canonical)


@dataclass(frozen=True)
class NetBounds:
    transitions: int
    places: int
    weight: int
    tokens: int
    """On a place, at the start."""
    states: int | None = None


@dataclass(frozen=True)
class NetClass:
    target: Target
    constants: Constants = ()
    """For a class file."""

    def __contains__(self, transitions: Sequence[Transition]) -> bool:
        """As far as the arcs tell."""
        target = self.target
        if target.is_unstructured and not target.pure:
            return True
        net = _net(transitions, [0] * len(transitions[0][0]))
        return not arc_fault(net, target) and (target.reads_behaviour or self._files_admit(net))

    def graphs(
        self, net: Sequence[Transition], markings: Sequence[_Weights], most_states: int | None
    ) -> Iterator[Instance]:
        """From each initial marking with which the net is within the limits and does what the class asks."""
        for tokens, table in zip(markings, _explored(net, markings, most_states, self.target.bound), strict=True):
            if table and (not self.target.reads_behaviour or self._admits(_net(net, tokens))):
                yield _canonical(table, len(net))

    def _admits(self, net: Net) -> bool:
        return not target_fault(net, self.target) and self._files_admit(net)

    def _files_admit(self, net: Net) -> bool:
        if not self.target.is_custom:
            return True
        from pyasp_bridge.theory.membership import violations
        from pyasp_bridge.theory.selection import Theory

        return not violations(net, self.target, Theory(constants=self.constants))


class NetsPart(NamedTuple):
    """The nets of one size whose first transitions are of these kinds."""

    bounds: NetBounds
    nets: NetClass
    places: int
    transitions: int
    beginning: tuple[int, ...]


def net_graphs(bounds: NetBounds, nets: NetClass, spread: Spread = map) -> Iterator[set[Instance]]:
    """Those of each part of the nets. A graph may come many times."""
    parts = (
        NetsPart(bounds, nets, places, count, beginning)
        for places in range(bounds.places + 1)
        for kinds in [range(len(_kinds(places, heaviest_arc(bounds, nets.target))[0]))]
        for count in range(1, bounds.transitions + 1)
        for beginning in combinations_with_replacement(kinds, max(0, count - PART_SIZES.open_transitions))
    )
    yield {Instance(0, ())}
    yield from spread(_graphs, parts)


def random_net_graph(random: Random, bounds: NetBounds, nets: NetClass) -> Instance | None:
    """The graph of a net drawn place by place, or None if it is unbounded or has too many states."""
    heaviest, count = heaviest_arc(bounds, nets.target), bounds.transitions
    net: Sequence[Transition] = [((), ())] * count
    # A class that demands places can judge only the whole.
    judged = NetClass(nets.target.without_class) if demands_places(nets.target) else nets

    def arcs(degree: int) -> list[int]:
        ends = random.sample(range(count), min(degree, count))
        return [random.randint(1, heaviest) if transition in ends else 0 for transition in range(count)]

    for _ in range(bounds.places):
        for _ in range(DRAWS.place_attempts):
            takes, puts = arcs(random.choice((1, 1, 2, 2, 3, count))), arcs(random.choice((0, 1, 1, 1, 2, 3)))
            wider = [((*pre, take), (*post, put)) for (pre, post), take, put in zip(net, takes, puts, strict=True)]
            if wider in judged:
                net = wider
                break
    marking = tuple(random.randint(0, bounds.tokens) for _ in net[0][0])
    return next(nets.graphs(net, [marking], bounds.states), None) if judged is nets or net in nets else None


def heaviest_arc(bounds: NetBounds, target: Target) -> int:
    return 1 if target.is_plain else bounds.weight


def _graphs(part: NetsPart) -> set[Instance]:
    markings = list(product(range(part.bounds.tokens + 1), repeat=part.places))
    admitted = (net for net in _structures(part) if net in part.nets)
    return {graph for net in admitted for graph in part.nets.graphs(net, markings, part.bounds.states)}


def _structures(part: NetsPart) -> Iterator[list[Transition]]:
    """Each unmarked net once, up to the order of its places and transitions."""
    kinds, images = _kinds(part.places, heaviest_arc(part.bounds, part.nets.target))
    later = range(max(part.beginning, default=0), len(kinds))
    for rest in combinations_with_replacement(later, part.transitions - len(part.beginning)):
        chosen = [*part.beginning, *rest]
        if all(chosen <= sorted(map(image.__getitem__, chosen)) for image in images):
            yield [kinds[number] for number in chosen]


@lru_cache(maxsize=8)
def _kinds(places: int, heaviest: int) -> tuple[list[Transition], list[list[int]]]:
    """All transitions, and for each other order of the places the number of what each becomes."""
    weights = list(product(range(heaviest + 1), repeat=places))
    # A transition that puts without taking makes every net unbounded.
    kinds = [(pre, post) for pre in weights for post in weights if any(pre) or not any(post)]
    index = {kind: number for number, kind in enumerate(kinds)}
    images = [
        [index[tuple(pre[p] for p in order), tuple(post[p] for p in order)] for pre, post in kinds]
        for order in permutations(range(places))
    ]
    return kinds, images[1:]


def _net(transitions: Sequence[Transition], marking: Sequence[int]) -> Net:
    names = tuple(map(label_name, range(len(transitions))))

    def arcs(place: int, side: int) -> dict[str, int]:
        return {name: both[side][place] for name, both in zip(names, transitions, strict=True) if both[side][place]}

    return Net(names, tuple(Place(f"p{p}", tokens, arcs(p, 0), arcs(p, 1)) for p, tokens in enumerate(marking)))


def _packed(tokens: Iterable[int]) -> int:
    return sum(count << _BITS * place for place, count in enumerate(tokens))


def _explored(
    net: Sequence[Transition], starts: Iterable[_Weights], most_states: int | None, bound: int | None
) -> Iterator[_Weights | None]:
    """The table of the graph from each initial marking, or None where it is beyond the limits.

    `reachability` does this for one large net; here the cost of a call decides.
    """
    places = len(net[0][0])
    guards = _packed([1 << _BITS - 1] * places)
    ceiling = None if bound is None else _packed([bound] * places) | guards
    steps = [(_packed(pre), _packed(post) - _packed(pre)) for pre, post in net]

    def table_from(start: int) -> _Weights | None:
        markings, parents, number, table = [start], [-1], {start: 0}, []
        for state, marking in enumerate(markings):
            if state == most_states or (ceiling is not None and (ceiling - marking) & guards != guards):
                return None
            for needed, change in steps:
                if ((marking | guards) - needed) & guards != guards:
                    table.append(NO_EDGE)
                    continue
                reached = marking + change
                if reached not in number:
                    ancestor = state
                    while ancestor >= 0:
                        # A marking above an earlier one can be pumped, and every unbounded net has one.
                        if ((reached | guards) - markings[ancestor]) & guards == guards:
                            return None
                        ancestor = parents[ancestor]
                    number[reached] = len(markings)
                    markings.append(reached)
                    parents.append(state)
                table.append(number[reached])
        return tuple(table)

    return map(table_from, map(_packed, starts))
