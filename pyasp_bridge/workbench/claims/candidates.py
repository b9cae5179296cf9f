"""What the places of each postset can solve in one small instance. A set of separation problems is an integer."""

from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from itertools import combinations, product
from operator import mul, or_, sub
from typing import NamedTuple

from pyasp_bridge.regions.conditions import Condition, Disabled, Distinct, NotProduces, Problem, Produces
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.workbench.instances.instance import NO_EDGE, Instance

from .postsets import Postset, conditions_for, postset_meets, postsets_meeting, postsets_of

# The problem that every place solves, by being there.
EXISTS = 1


class SmallPlace(NamedTuple):
    solves: int
    tokens: int
    consume: tuple[int, ...]
    produce: tuple[int, ...]


class Candidate(NamedTuple):
    """Places with one postset."""

    solves: int
    bit: int
    """As `Compatibility` has it."""
    postset: int
    places: tuple[SmallPlace, ...]

    def is_among(self, postsets: int) -> bool:
        return bool(postsets >> self.postset & 1)


class Problems:
    """After EXISTS, a bit for each pair of states, and then one for each label and state."""

    def __init__(self, instance: Instance, separate_states: bool) -> None:
        self.instance, self.states, self.labels = instance, instance.states, instance.labels
        self._pairs = list(combinations(range(self.states), 2)) if separate_states else []
        self.listed: list[Problem] = [Distinct(*pair) for pair in self._pairs]
        self.listed += [Disabled(state, label) for label in range(self.labels) for state in range(self.states)]
        columns = [instance.table[label :: self.labels] for label in range(self.labels)]
        self.disabled = [sum(1 << s for s, target in enumerate(column) if target == NO_EDGE) for column in columns]
        """For each label, a bit for each state that does not enable it."""
        self.of_states = self.between(range(self.states))
        self.all = self.of_states | sum(self.of_label(label, states) for label, states in enumerate(self.disabled))
        self.end = 1 + len(self.listed)

    def of_label(self, label: int, states: int) -> int:
        return states << 1 + len(self._pairs) + label * self.states

    def between(self, tokens: "range | list[int]") -> int:
        differing = sum(1 << number for number, (s, t) in enumerate(self._pairs) if tokens[s] != tokens[t])
        return differing << 1

    def meets(self, place: SmallPlace, condition: Condition) -> bool:
        if isinstance(condition, Disabled | Distinct):
            return condition in self.listed and bool(place.solves >> 1 + self.listed.index(condition) & 1)
        if isinstance(condition, Produces | NotProduces):
            return bool(place.produce[condition.label]) is isinstance(condition, Produces)
        return postset_meets(place.consume, condition)

    def plain_places(self, pure: bool, bound: int | None) -> Iterator[SmallPlace]:
        for place, most in self._plain_places:
            if (bound is None or most <= bound) and not (pure and any(map(mul, place.consume, place.produce))):
                yield place

    @cached_property
    def _plain_places(self) -> list[tuple[SmallPlace, int]]:
        """Every plain region with the fewest tokens that let all edges fire, and the most that it ever holds."""
        return [found for effects, levels in self._plain_effects() for found in self._with_loops(effects, levels)]

    def _plain_effects(self) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        parikh, cycles = [[0] * self.labels], set()
        for state, label, target in self.instance.edges():
            reached = parikh[state].copy()
            reached[label] += 1
            if target == len(parikh):
                parikh.append(reached)
            cycles.add(tuple(map(sub, reached, parikh[target])))
        for effects in product((0, -1, 1), repeat=self.labels):
            if not any(sum(map(mul, effects, cycle)) for cycle in cycles):
                yield effects, [sum(map(mul, effects, vector)) for vector in parikh]

    def _with_loops(self, effects: tuple[int, ...], levels: list[int]) -> Iterator[tuple[SmallPlace, int]]:
        lowest, highest, separated = min(levels), max(levels), EXISTS | self.between(levels)
        emptiest = sum(1 << state for state, level in enumerate(levels) if level == lowest)
        for consume in product(*((0, 1) if effect == 0 else (int(effect < 0),) for effect in effects)):
            consumers = [label for label, weight in enumerate(consume) if weight]
            # A self-loop that fires where the place is emptiest keeps a token there, and nothing is ever disabled.
            spare = any(emptiest & ~self.disabled[label] for label in consumers)
            solves = separated if spare else separated | sum(self.of_label(label, emptiest) for label in consumers)
            produce = tuple(weight + effect for weight, effect in zip(consume, effects, strict=True))
            yield SmallPlace(solves, spare - lowest, consume, produce), highest + spare - lowest


def plain_candidates(problems: Problems, pure: bool, bound: int | None) -> list[Candidate]:
    """For each postset its best single places, and all of these together."""
    candidates = []
    for postset, places in sorted(_by_postset(problems, True, pure, bound).items()):
        best = [place for bits, place in places.items() if not any(bits | more == more != bits for more in places)]
        candidates += [Candidate(place.solves, 1 << 2 * postset, postset, (place,)) for place in best]
        if len(best) > 1:
            candidates.append(Candidate(_union(best), 2 << 2 * postset, postset, tuple(best)))
    return candidates


class WeightedCandidates:
    """What each postset is known to solve, and what it may. Linear programs close the gap, where it matters."""

    def __init__(self, problems: Problems, pure: bool) -> None:
        self._problems, self._postsets = problems, postsets_of(problems.labels, False)
        self._places: list[list[SmallPlace]] = [[] for _ in self._postsets]
        for postset, places in _by_postset(problems, False, pure, None).items():
            self._places[postset] += places.values()
        self._known = [*map(_union, self._places)]
        # For two labels, the states that the second leads to from one that enables the first.
        self._after_enabled = [[0] * problems.labels for _ in range(problems.labels)]
        for state, other, target in problems.instance.edges():
            for label in (label for label, states in enumerate(problems.disabled) if not states >> state & 1):
                self._after_enabled[label][other] |= 1 << target
        self._possible = [*map(self._at_most, self._postsets)]

    def as_known(self) -> list[Candidate]:
        return self._solving(self._known)

    def at_best(self) -> list[Candidate]:
        return self._solving(self._possible)

    def _solving(self, solved: list[int]) -> list[Candidate]:
        return [Candidate(bits, 1 << 2 * n, n, tuple(self._places[n])) for n, bits in enumerate(solved) if bits]

    def confirm(self, postsets: list[int], finder: RegionFinder) -> None:
        """Find places of all these postsets that solve the problems between them, or rule out one hope of that."""
        while wanted := self._problems.all & ~_union(place for n in postsets for place in self._places[n]):
            problem = 1 << (wanted.bit_length() - 1)
            if not any(self._solves(postset, problem, finder) for postset in postsets):
                return
        for postset in (postset for postset in postsets if not self._known[postset]):
            self._solves(postset, EXISTS, finder)

    def _at_most(self, postset: Postset) -> int:
        """By the firing rule: a place that disables a label disables all that take as much, and only its consumers
        can have emptied it."""
        problems = self._problems
        bits = EXISTS | problems.of_states
        for label in (label for label, rank in enumerate(postset) if rank):
            states = problems.disabled[label]
            for other, rank in enumerate(postset):
                if rank >= postset[label]:
                    states &= problems.disabled[other]
                elif not rank:
                    states &= ~self._after_enabled[label][other]
            bits |= problems.of_label(label, states)
        return bits

    def _solves(self, postset: int, bit: int, finder: RegionFinder) -> bool:
        if not self._possible[postset] & bit:
            return False
        problems = self._problems
        posed = [problems.listed[bit.bit_length() - 2]] if bit != EXISTS else []
        outcome = finder.find(Request((*posed, *conditions_for(self._postsets[postset]))))
        if isinstance(outcome, Region):
            self._places[postset].append(place := self._small(outcome))
            self._known[postset] |= place.solves
            return True
        # The proof holds for every postset that meets the conditions which it uses.
        alike = -1
        for condition in outcome.blamed.difference(posed):
            alike &= postsets_meeting(condition, problems.labels, False)
        kept = 0 if outcome.blamed.isdisjoint(posed) else ~bit
        self._possible = [bits & kept if alike >> other & 1 else bits for other, bits in enumerate(self._possible)]
        return False

    def _small(self, region: Region) -> SmallPlace:
        problems, tokens = self._problems, region.tokens.tolist()
        solves = EXISTS | problems.between(tokens)
        for label, weight in region.consume.items():
            solves |= problems.of_label(label, sum(1 << state for state, held in enumerate(tokens) if held < weight))
        consume, produce = (
            tuple(arcs.get(a, 0) for a in range(problems.labels)) for arcs in (region.consume, region.produce)
        )
        return SmallPlace(solves, tokens[0], consume, produce)


def _by_postset(problems: Problems, plain: bool, pure: bool, bound: int | None) -> dict[int, dict[int, SmallPlace]]:
    """The plain places, by the number of their postset and by what they solve."""
    number = {postset: number for number, postset in enumerate(postsets_of(problems.labels, plain))}
    found: dict[int, dict[int, SmallPlace]] = {}
    for place in problems.plain_places(pure, bound):
        found.setdefault(number[place.consume], {}).setdefault(place.solves, place)
    return found


def _union(places: Iterable[SmallPlace]) -> int:
    return reduce(or_, (place.solves for place in places), 0)
