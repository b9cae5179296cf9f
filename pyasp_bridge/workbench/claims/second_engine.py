"""A second opinion on plain nets for small transition systems, from python-constraint.

It shares no encoding with clingo: there are no rules, Parikh vectors or cycle basis. A region is found by playing
the token game on the edges, and a class is whatever the verifier accepts. The work grows as 4 to the number of labels.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from constraint import BacktrackingSolver, Constraint, Problem

from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.verifier import fault
from pyasp_bridge.verifier.structure import target_fault

Acceptance = Callable[[Net], bool]
_Arcs = tuple[int, int]
"""What a label takes from a place and what it puts on it."""

# Only these limit how many places may have the same postset.
_COUNTING_CLASSES = frozenset({"rac-strict", "rac", "brac"})


@dataclass(frozen=True)
class PlainRegion:
    """A place with the fewest tokens that let every edge fire, and its marking in each state."""

    place: Place
    markings: tuple[int, ...]


def plain_regions(
    lts: LTS, *, pure: bool = False, bound: int | None = None, deadline: Deadline = NEVER
) -> Iterator[PlainRegion]:
    """Every plain region of an LTS whose states are all reachable. More tokens would separate nothing more."""
    return _regions(lts, None, pure, bound, deadline)


def event_separating_region(
    lts: LTS, state: int, label: int, *, pure: bool = False, bound: int | None = None
) -> PlainRegion | None:
    """A plain region that disables the label in the state, or None if there is none."""
    return next((region for region in _regions(lts, label, pure, bound, NEVER) if not region.markings[state]), None)


def state_separating_region(
    lts: LTS, first: int, second: int, *, pure: bool = False, bound: int | None = None
) -> PlainRegion | None:
    """A plain region that marks the two states differently, or None if there is none."""
    regions = plain_regions(lts, pure=pure, bound=bound)
    return next((region for region in regions if region.markings[first] != region.markings[second]), None)


def decides(target: Target) -> bool:
    """Whether the target is one of the paper's classes, of plain nets, by definition or by side condition."""
    return target.is_plain and target.net_class in CLASSES


def solvable(lts: LTS, target: Target, accept: Acceptance | None = None, deadline: Deadline = NEVER) -> bool:
    """Whether `find_net` finds a net."""
    return find_net(lts, target, accept, deadline) is not None


def find_net(lts: LTS, target: Target, accept: Acceptance | None = None, deadline: Deadline = NEVER) -> Net | None:
    """A verified net of the target that solves the LTS and that `accept` agrees to, or None if there is none.

    The answer is exact if `accept` depends only on which postsets the places have, as any statement does about
    presets being equal, included, overlapping or disjoint. It is offered nets with redundant places too.
    """
    if not decides(target):
        raise ValueError(f"the second engine decides built-in classes of plain nets, not {target}")
    if len(breadth_first(lts).order) < len(lts.states):
        return None
    net = _Search(lts, target, accept, deadline).run()
    if net and (cause := fault(net, lts, target)):
        raise InternalError(f"the second engine's net fails verification: {cause}")
    return net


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


def _regions(
    lts: LTS, consumer: int | None, pure: bool, bound: int | None, deadline: Deadline
) -> Iterator[PlainRegion]:
    game, problem = _TokenGame(lts), Problem(BacktrackingSolver(forwardcheck=False))
    # The solver tries values from the end, so sparse regions come first.
    choices = [(1, 0), (0, 1), (0, 0)] if pure else [(1, 1), (1, 0), (0, 1), (0, 0)]
    for label in range(len(lts.labels)):
        problem.addVariable(label, [arcs for arcs in choices if arcs[0] or label != consumer])
    problem.addConstraint(game)
    for arcs in problem.getSolutionIter() if lts.labels else [{}]:
        deadline.check()
        levels = game.levels(arcs)
        assert levels is not None
        floor = min([*levels.values(), *(levels[source] - arcs[label][0] for source, label, _ in game.edges)])
        markings = tuple(levels[state] - floor for state in range(len(levels)))
        if bound is None or max(markings) <= bound:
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

    def __init__(self, lts: LTS, target: Target, accept: Acceptance | None, deadline: Deadline) -> None:
        self.lts, self.target, self.accept, self.deadline = lts, target, accept, deadline
        enabled = set(zip(lts.source.tolist(), lts.label.tolist(), strict=True))
        states = range(len(lts.states))
        self.disabled = [(s, name) for s in states for i, name in enumerate(lts.labels) if (s, i) not in enabled]
        self.pairs = list(combinations(states, 2))

    def run(self) -> Net | None:
        return self._extend([], self._candidates(), (1 << len(self.disabled) + len(self.pairs)) - 1)

    def _candidates(self) -> list[_Candidate]:
        by_postset: dict[frozenset[str], dict[int, Place]] = {}
        for region in plain_regions(self.lts, pure=self.target.pure, bound=self.target.bound, deadline=self.deadline):
            if self._fits([region.place]):
                by_postset.setdefault(frozenset(region.place.consume), {}).setdefault(
                    self._solved(region), region.place
                )
        candidates = []
        for postset, places in by_postset.items():
            best = [bits for bits in places if not any(bits != other and bits | other == other for other in places)]
            candidates.append(_Candidate(postset, tuple(places[bits] for bits in best), _union(best)))
            if len(best) > 1 and self.target.net_class in _COUNTING_CLASSES:
                candidates += [_Candidate(postset, (places[bits],), bits) for bits in best]
        return candidates

    def _solved(self, region: PlainRegion) -> int:
        markings, consume = region.markings, region.place.consume
        solved = [label in consume and not markings[state] for state, label in self.disabled]
        solved += [markings[first] != markings[second] for first, second in self.pairs]
        return sum(1 << problem for problem, is_solved in enumerate(solved) if is_solved)

    def _extend(self, places: Sequence[Place], left: Sequence[_Candidate], unsolved: int) -> Net | None:
        """Complete the places with some of the candidates that are left."""
        self.deadline.check()
        if not unsolved:
            net = Net(self.lts.labels, tuple(replace(place, name=f"p{i}") for i, place in enumerate(places)))
            if self.accept is None or self.accept(net):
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
        # With every problem solved, only another postset can change what `accept` says.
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
    union = 0
    for bits in bit_sets:
        union |= bits
    return union
