"""Where instances come from. A source always yields the same instances in the same order, smallest first."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import repeat
from random import Random

from pyasp_bridge.formats.context import counted

from .instance import Instance, Spread
from .small_lts import random_lts, small_lts
from .small_nets import NetBounds, NetClass, net_graphs, random_net_graph
from .solvability import KnownEffects, solvable_or_none
from .words import cyclic_words, random_word, words

Tick = Callable[[int], None]
"""Hears how many instances have been collected, while none can be yielded yet."""

# A sample ends early when this many draws in a row bring nothing new.
_PATIENCE = 5000
# The graph of a random net can be huge, and one such instance would take longer than all the others.
RANDOM_NET_STATES = 100


@dataclass(frozen=True)
class TransitionSystems:
    states: int
    labels: int

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return small_lts(self.states, self.labels, solvable_only, spread)

    def draw(self, random: Random, effects: KnownEffects | None) -> Instance | None:
        return random_lts(random, self.states, self.labels, effects is not None)

    def __str__(self) -> str:
        return f"LTS of up to {counted(self.states, 'state')} and {counted(self.labels, 'label')}"


@dataclass(frozen=True)
class Nets:
    bounds: NetBounds
    net_class: NetClass

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return smallest_first(net_graphs(self.bounds, self.net_class, tick, spread))

    def draw(self, random: Random, effects: KnownEffects | None) -> Instance | None:
        bounds = replace(self.bounds, states=self.bounds.states or RANDOM_NET_STATES)
        return random_net_graph(random, bounds, self.net_class)

    def __str__(self) -> str:
        bounds, target = self.bounds, self.net_class.target
        sizes = f"{counted(bounds.transitions, 'transition')}, {counted(bounds.places, 'place')}"
        limit = f", with up to {counted(bounds.states, 'state')}" if bounds.states else ""
        arcs = f"weight {1 if target.is_plain else bounds.weight} and {counted(bounds.tokens, 'token')} a place"
        return f"graphs of bounded {target} nets of up to {sizes}, {arcs}{limit}"


@dataclass(frozen=True)
class Words:
    length: int
    letters: int
    cyclic: bool = False

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        if self.cyclic:
            return cyclic_words(self.length, self.letters, spread)
        return words(self.length, self.letters, solvable_only, spread)

    def draw(self, random: Random, effects: KnownEffects | None) -> Instance | None:
        return random_word(random, random.randint(1, self.length), self.letters, self.cyclic, effects)

    def __str__(self) -> str:
        return f"{'cyclic ' * self.cyclic}words up to length {self.length} over {counted(self.letters, 'letter')}"


@dataclass(frozen=True)
class Sample:
    population: TransitionSystems | Nets | Words
    count: int
    seed: int

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        random, effects = Random(self.seed), KnownEffects() if solvable_only else None
        # A seed names one sequence of draws, so only their test can be left to others.
        draws: Iterator[Instance | None] = map(self.population.draw, repeat(random), repeat(effects))
        if solvable_only and not gives_only_solvable(self):
            draws = solvable_or_none(draws, spread)
        found: set[Instance] = set()
        misses = 0
        while len(found) < self.count and misses < _PATIENCE:
            if (instance := next(draws)) and instance not in found:
                found.add(instance)
                misses = 0
            else:
                misses += 1
            tick(len(found))
        return smallest_first(found)

    def __str__(self) -> str:
        return f"a random sample (seed {self.seed}) of {self.population}"


@dataclass(frozen=True)
class Given:
    listed: tuple[Instance, ...]

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return smallest_first(self.listed)

    def __str__(self) -> str:
        return f"the {counted(len(self.listed), 'file')} given"


Source = TransitionSystems | Nets | Words | Sample | Given
"""With `solvable_only` a source may leave out instances that no net solves. It need not leave out all of them."""


def words_of(source: object) -> Words | None:
    """The words that a source draws on, if it does."""
    population = _population(source)
    return population if isinstance(population, Words) else None


def are_nets(source: object) -> bool:
    return isinstance(_population(source), Nets)


def gives_only_solvable(source: object) -> bool:
    """Whether, with `solvable_only`, it leaves out every instance that no net solves."""
    drawn_on = words_of(source)
    return not drawn_on.cyclic if drawn_on else are_nets(source)


def _population(source: object) -> object:
    return source.population if isinstance(source, Sample) else source


def smallest_first(instances: Iterable[Instance]) -> Iterator[Instance]:
    return iter(sorted(instances, key=lambda instance: (instance.size, instance)))
