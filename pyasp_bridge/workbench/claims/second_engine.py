"""A second opinion on plain nets for small transition systems, from python-constraint.

It shares no encoding with clingo: there are no rules, Parikh vectors or cycle basis. A region is found by playing
the token game on the edges, and a class is whatever the verifier accepts. The work grows as 4 to the number of labels.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import combinations
from operator import or_

from constraint import BacktrackingSolver, Constraint, Problem

from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.regions.conditions import Condition, Consumes, Disabled, Distinct, NotConsumes, NotProduces, Produces
from pyasp_bridge.verifier import fault
from pyasp_bridge.verifier.structure import target_fault

from .questions import Query, holds, net_meets

# It lists all plain regions, and all pairs of states.
_MOST_LABELS, _MOST_STATES = 8, 200

_Arcs = tuple[int, int]
"""What a label takes from a place and what it puts on it."""


@dataclass(frozen=True)
class PlainRegion:
    """A place with the fewest tokens that let every edge fire, and its marking in each state."""

    place: Place
    markings: tuple[int, ...]

    def meets(self, labels: Sequence[str], condition: Condition) -> bool:
        match condition:
            case Disabled(state, label):
                return bool(self.markings[state] < self.place.consume.get(labels[label], 0))
            case Distinct(state, other):
                return bool(self.markings[state] != self.markings[other])
            case Consumes(label) | NotConsumes(label):
                return (labels[label] in self.place.consume) is isinstance(condition, Consumes)
            case Produces(label) | NotProduces(label):
                return (labels[label] in self.place.produce) is isinstance(condition, Produces)
        return net_meets(Net(tuple(labels), (self.place,)), condition)


def confirm(lts: LTS, answers: Iterable[tuple[Query, bool]]) -> list[Query]:
    """The queries that the second engine has answered too. If it disagrees on one, that is an InternalError."""
    if len(lts.labels) > _MOST_LABELS or len(lts.states) > _MOST_STATES:
        return []
    decided = [(query, answer) for query, answer in answers if decides(query.target) and not query.language]
    for query, answer in decided:
        if second_answer(lts, query) != answer:
            raise InternalError(f"the two engines disagree on {query} for the LTS {list(lts.edges())}")
    return [query for query, _ in decided]


def decides(target: Target) -> bool:
    """Whether the target is one of the paper's classes, of plain nets, by definition or by side condition."""
    return target.is_plain and target.net_class in CLASSES


def second_answer(lts: LTS, query: Query) -> bool:
    target = query.target
    if not decides(target):
        raise ValueError(f"the second engine decides built-in classes of plain nets, not {target}")
    if len(breadth_first(lts).order) < len(lts.states):
        return False
    if query.one_region:
        return any(holds(query.formula, partial(region.meets, lts.labels)) for region in plain_regions(lts, target))
    net = _Search(lts, query).net()
    if net and (cause := fault(net, lts, target)):
        raise InternalError(f"the second engine's net fails verification: {cause}")
    return net is not None


class _TokenGame(Constraint):  # type: ignore[misc]
    """Along the edges whose labels have their arcs so far, every path between two states moves as many tokens."""

    def __init__(self, lts: LTS) -> None:
        self.edges = list(zip(lts.source.tolist(), lts.label.tolist(), lts.target.tolist(), strict=True))
        self._links: list[list[tuple[int, int, int]]] = [[] for _ in lts.states]
        for source, label, target in self.edges:
            self._links[source].append((label, 1, target))
            self._links[target].append((label, -1, source))

    def __call__(
        self, variables: object, domains: object, assignments: Mapping[int, _Arcs], forwardcheck: bool = False
    ) -> bool:
        return self.levels(assignments) is not None

    def levels(self, arcs: Mapping[int, _Arcs]) -> dict[int, int] | None:
        """Each state's tokens, up to a constant for each connected part, or None if two paths disagree."""
        levels: dict[int, int] = {}
        for root in range(len(self._links)):
            queue = [] if root in levels else [root]
            levels.setdefault(root, 0)
            for state in queue:
                for label, direction, neighbour in self._links[state]:
                    if label in arcs:
                        level = levels[state] + direction * (arcs[label][1] - arcs[label][0])
                        if neighbour not in levels:
                            levels[neighbour] = level
                            queue.append(neighbour)
                        elif levels[neighbour] != level:
                            return None
        return levels


def plain_regions(lts: LTS, target: Target) -> Iterator[PlainRegion]:
    """Those within its side conditions. More tokens would separate nothing more."""
    game, problem = _TokenGame(lts), Problem(BacktrackingSolver(forwardcheck=False))
    # The solver tries values from the end, so sparse regions come first.
    choices = [(1, 1)] * (not target.pure) + [(1, 0), (0, 1), (0, 0)]
    for label in range(len(lts.labels)):
        problem.addVariable(label, choices)
    problem.addConstraint(game)
    for arcs in problem.getSolutionIter() if lts.labels else [{}]:
        levels = game.levels(arcs)
        assert levels is not None
        floor = min([*levels.values(), *(levels[source] - arcs[label][0] for source, label, _ in game.edges)])
        markings = tuple(levels[state] - floor for state in range(len(levels)))
        if target.bound is None or max(markings) <= target.bound:
            consume, produce = ({name: 1 for i, name in enumerate(lts.labels) if arcs[i][side]} for side in (0, 1))
            yield PlainRegion(Place("", markings[lts.initial], consume, produce), markings)


@dataclass(frozen=True)
class _Candidate:
    """Places with one postset, and the separation problems that they solve, as bits."""

    postset: frozenset[str]
    places: tuple[Place, ...]
    solves: int


class _Search:
    """Take at most one candidate for each postset, until every problem is solved.

    A class allows any number of places with a postset where it allows two, so the candidates for a postset are its best
    single places and all of these together. Classes are closed under removing places, so a fault ends a branch.
    """

    def __init__(self, lts: LTS, query: Query) -> None:
        self.lts, self.target, self.formula = lts, query.target, query.formula
        enabled = set(zip(lts.source.tolist(), lts.label.tolist(), strict=True))
        states = range(len(lts.states))
        self.disabled = [(s, name) for s in states for i, name in enumerate(lts.labels) if (s, i) not in enabled]
        self.pairs = list(combinations(states, 2))

    def net(self) -> Net | None:
        return self._extend([], self._candidates(), (1 << len(self.disabled) + len(self.pairs)) - 1)

    def _candidates(self) -> list[_Candidate]:
        by_postset: dict[frozenset[str], dict[int, Place]] = {}
        for region in plain_regions(self.lts, self.target):
            if self._fits([region.place]):
                by_postset.setdefault(frozenset(region.place.consume), {}).setdefault(
                    self._solved(region), region.place
                )
        candidates = []
        for postset, places in by_postset.items():
            best = [bits for bits in places if not any(bits != other and bits | other == other for other in places)]
            candidates.append(_Candidate(postset, tuple(places[bits] for bits in best), _union(best)))
            if len(best) > 1 and not self.target.allows("copies"):
                candidates += [_Candidate(postset, (places[bits],), bits) for bits in best]
        return candidates

    def _solved(self, region: PlainRegion) -> int:
        markings, consume = region.markings, region.place.consume
        solved = [label in consume and not markings[state] for state, label in self.disabled]
        solved += [markings[first] != markings[second] for first, second in self.pairs]
        return sum(1 << problem for problem, is_solved in enumerate(solved) if is_solved)

    def _extend(self, places: Sequence[Place], left: Sequence[_Candidate], unsolved: int) -> Net | None:
        """Complete the places with some of the candidates that are left."""
        if not unsolved:
            net = Net(self.lts.labels, tuple(replace(place, name=f"p{i}") for i, place in enumerate(places)))
            if holds(self.formula, partial(net_meets, net)):
                return net
            # Any one place now stands for its postset.
            left = list(
                {candidate.postset: replace(candidate, places=candidate.places[:1]) for candidate in left}.values()
            )
        left = [candidate for candidate in left if self._fits([*places, *candidate.places[:2]])]
        if unsolved & ~_union(candidate.solves for candidate in left):
            return None
        problems = [1 << bit for bit in range(unsolved.bit_length()) if unsolved >> bit & 1]
        ways = ([candidate for candidate in left if candidate.solves & problem] for problem in problems)
        # With every problem solved, only another postset can change whether the formula holds.
        for candidate in min(ways, key=len, default=left):
            # Every net with this candidate is tried now, so the later branches do without it.
            left = [other for other in left if other is not candidate]
            rest = [other for other in left if other.postset != candidate.postset]
            if found := self._extend([*places, *candidate.places], rest, unsolved & ~candidate.solves):
                return found
        return None

    def _fits(self, places: Iterable[Place]) -> bool:
        return target_fault(Net(self.lts.labels, tuple(places)), self.target) is None


def _union(bit_sets: Iterable[int]) -> int:
    return reduce(or_, bit_sets, 0)
