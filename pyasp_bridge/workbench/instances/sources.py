"""Where instances come from. A source always yields the same instances in the same order, smallest first."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import repeat, takewhile
from random import Random

from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.tuning.instances import DRAWS

from .collecting import Tick, collected, smallest_first
from .instance import Instance, Spread
from .properties import ANYWHERE, Where
from .small_lts import random_lts, small_lts
from .small_nets import NetBounds, NetClass, net_graphs, random_net_graph
from .solvability import KnownEffects, solvable_or_none
from .words import cyclic_words, random_word, words


@dataclass(frozen=True)
class TransitionSystems:
    states: int
    labels: int
    where: Where = ANYWHERE

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return small_lts(self.states, self.labels, solvable_only, spread, self.where)

    def draw(self, random: Random, effects: KnownEffects | None) -> Instance | None:
        return random_lts(random, self.states, self.labels, effects is not None, self.where)

    def __str__(self) -> str:
        return f"LTS of up to {counted(self.states, 'state')} and {counted(self.labels, 'label')}{self.where}"


@dataclass(frozen=True)
class Nets:
    bounds: NetBounds
    net_class: NetClass
    where: Where = ANYWHERE

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return collected(net_graphs(self.bounds, self.net_class, spread), tick, self.where)

    def draw(self, random: Random, effects: KnownEffects | None) -> Instance | None:
        bounds = replace(self.bounds, states=self.bounds.states or DRAWS.net_states)
        return random_net_graph(random, bounds, self.net_class)

    def __str__(self) -> str:
        bounds, target = self.bounds, self.net_class.target
        sizes = f"{counted(bounds.transitions, 'transition')}, {counted(bounds.places, 'place')}"
        limit = f", with up to {counted(bounds.states, 'state')}" if bounds.states else ""
        arcs = f"weight {1 if target.is_plain else bounds.weight} and {counted(bounds.tokens, 'token')} a place"
        return f"graphs of bounded {target} nets of up to {sizes}, {arcs}{limit}{self.where}"


@dataclass(frozen=True)
class Words:
    length: int
    letters: int
    cyclic: bool = False
    where: Where = ANYWHERE

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        if self.cyclic:
            listed = cyclic_words(self.length, self.letters, spread)
        else:
            listed = words(self.length, self.letters, solvable_only, spread)
        # No property tells one word from another, nor one cyclic word.
        return takewhile(self.where.holds, listed)

    def draw(self, random: Random, effects: KnownEffects | None) -> Instance | None:
        return random_word(random, random.randint(1, self.length), self.letters, self.cyclic, effects)

    def __str__(self) -> str:
        letters = counted(self.letters, "letter")
        return f"{'cyclic ' * self.cyclic}words up to length {self.length} over {letters}{self.where}"


@dataclass(frozen=True)
class Sample:
    population: TransitionSystems | Nets | Words
    count: int
    seed: int

    @property
    def where(self) -> Where:
        return self.population.where

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return collected(self._attempts(solvable_only, spread), tick)

    def _attempts(self, solvable_only: bool, spread: Spread) -> Iterator[list[Instance]]:
        """For each draw, its instance if that is new."""
        random, effects = Random(self.seed), KnownEffects() if solvable_only else None
        # A seed names one sequence of draws, so only their test can be left to others.
        drawn = map(self.population.draw, repeat(random), repeat(effects))
        draws: Iterator[Instance | None] = (each if each and self.where.holds(each) else None for each in drawn)
        if solvable_only and not gives_only_solvable(self):
            draws = solvable_or_none(draws, spread)
        found: set[Instance] = set()
        misses = 0
        while len(found) < self.count and misses < DRAWS.sample_misses:
            instance = next(draws)
            new = [instance] if instance and instance not in found else []
            found.update(new)
            misses = 0 if new else misses + 1
            yield new

    def __str__(self) -> str:
        return f"a random sample (seed {self.seed}) of {self.population}"


@dataclass(frozen=True)
class Given:
    listed: tuple[Instance, ...]
    where: Where = ANYWHERE

    def instances(self, solvable_only: bool, tick: Tick, spread: Spread = map) -> Iterable[Instance]:
        return smallest_first(filter(self.where.holds, self.listed))

    def __str__(self) -> str:
        return f"the {counted(len(self.listed), 'file')} given{self.where}"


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
