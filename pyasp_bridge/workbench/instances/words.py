"""Words and cyclic words as transition systems, once up to the names of their letters."""

from collections.abc import Iterable, Iterator
from itertools import chain
from math import log
from random import Random

from pyasp_bridge.models.tuning.instances import PART_SIZES, PartSizes

from .instance import NO_EDGE, Instance, Spread, label_name
from .solvability import KnownEffects, solvable_or_none

Word = tuple[int, ...]


def words(
    length: int, letters: int, solvable_only: bool, spread: Spread = map, sizes: PartSizes = PART_SIZES
) -> Iterator[Instance]:
    """Shortest first, from length 1."""
    if solvable_only:
        return _solvable_words(length, letters, spread, sizes)
    return (spelling(word) for size in range(1, length + 1) for word in _completions((), size, letters))


def cyclic_words(length: int, letters: int, spread: Spread = map, sizes: PartSizes = PART_SIZES) -> Iterator[Instance]:
    """Of the rotations of a word only one is kept: they differ in the initial state alone."""
    left_open = int(log(sizes.cyclic_words, max(2, letters)))
    parts = (
        (prefix, size, letters)
        for size in range(1, length + 1)
        for prefix in _completions((), max(0, size - left_open), letters)
    )
    return chain.from_iterable(spread(_least_rotations, parts))


def random_word(random: Random, length: int, letters: int, cyclic: bool, effects: KnownEffects | None) -> Instance:
    """With `effects`, a word grows only by letters that keep it solvable. A cycle may still fail to close."""
    word: Word = ()
    while len(word) < length:
        longer = [normal((*word, letter)) for letter in random.sample(range(letters), letters)]
        chosen = next((other for other in longer if not effects or effects.solvable(spelling(other))), None)
        if chosen is None:
            break
        word = chosen
    return spelling(min(_rotations(word)) if cyclic else word, cyclic)


def spelt(instance: Instance) -> str:
    """The word that an instance of this module stands for."""
    names = [*map(label_name, word_of(instance))]
    return ("" if all(len(name) == 1 for name in names) else ",").join(names)


def word_of(instance: Instance) -> Word:
    return tuple(label for _, label, _ in instance.edges())


def extensions(shorter: list[Word], letters: int) -> Iterator[Word]:
    """The words that are among these both without their first letter and without their last."""
    known = set(shorter)
    longer = (word for prefix in shorter for word in _completions(prefix, len(prefix) + 1, letters))
    return (word for word in longer if normal(word[1:]) in known)


def _solvable_words(length: int, letters: int, spread: Spread, sizes: PartSizes) -> Iterator[Instance]:
    """A factor of a solvable word is solvable: start the net later, and stop it by a counter that all letters use."""
    shorter: list[Word] = [()]
    for _ in range(length):
        candidates, shorter = map(spelling, extensions(shorter, letters)), []
        for instance in filter(None, solvable_or_none(candidates, spread, sizes)):
            shorter.append(word_of(instance))
            yield instance


def _least_rotations(part: tuple[Word, int, int]) -> list[Instance]:
    least = (word for word in _completions(*part) if all(word <= rotated for rotated in _rotations(word)))
    return [spelling(word, cyclic=True) for word in least]


def _completions(prefix: Word, length: int, letters: int) -> Iterator[Word]:
    """Letters make their first appearance in the order of the alphabet."""
    stack = [prefix]
    while stack:
        word = stack.pop()
        if len(word) == length:
            yield word
        else:
            stack += [(*word, letter) for letter in reversed(range(min(letters, max(word, default=-1) + 2)))]


def normal(word: Iterable[int]) -> Word:
    names: dict[int, int] = {}
    return tuple(names.setdefault(letter, len(names)) for letter in word)


def _rotations(word: Word) -> Iterator[Word]:
    return (normal(word[start:] + word[:start]) for start in range(len(word)))


def spelling(word: Word, cyclic: bool = False) -> Instance:
    labels, states = max(word) + 1, len(word) + (not cyclic)
    table = [NO_EDGE] * (states * labels)
    for state, letter in enumerate(word):
        table[state * labels + letter] = (state + 1) % states
    return Instance(labels, tuple(table))
