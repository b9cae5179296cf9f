"""The minimal unsolvable words: a class solves each of their proper factors, but not them."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.workbench.claims.oracle import Oracles
from pyasp_bridge.workbench.claims.questions import Query
from pyasp_bridge.workbench.instances.bounds import Bounds
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.reach import Reach, Stop, Watcher
from pyasp_bridge.workbench.instances.sources import Words
from pyasp_bridge.workbench.instances.words import Word, extensions, normal, spelling, word_of
from pyasp_bridge.workbench.listing import Listing

from .obstruction import Obstruction, Obstructions


def minimal_unsolvable_words(bounds: Bounds, target: Target, budget: Run, watcher: Watcher) -> Obstructions:
    listing, oracles = Listing(bounds, None, False, budget), Oracles(budget=budget)
    outcome = Obstructions(str(listing.source), target)
    occurrences: Counter[Word] = Counter()

    def solvable(word: Word) -> bool | None:
        budget.check()
        try:
            return oracles.of(spelling(word)).answer(Query(target))
        except UndecidedError:
            budget.check()
            outcome.undecided += 1
            return None

    if isinstance(words := listing.source, Words):
        reach = Reach()
        try:
            for word, is_solvable in _grown(words, solvable):
                if is_solvable is False:
                    occurrences[word] = words_with_factor(word, words.length, words.letters)
                reach.done, reach.latest = reach.done + 1, spelling(word)
                watcher(reach)
        except UndecidedError as limit:
            outcome.stopped = Stop.by(limit, budget, reach)
    else:
        outcome.stopped = listing.visit(_factor_counter(occurrences, solvable), watcher)
    for word in sorted(occurrences, key=lambda word: (len(word), word)):
        outcome.found.append(Obstruction(spelling(word), target, is_word=True, occurrences=occurrences[word]))
    return outcome


def _grown(words: Words, solvable: Callable[[Word], bool | None]) -> Iterator[tuple[Word, bool | None]]:
    """Each word whose proper factors are all solvable, and whether it is. These are few among all words."""
    shorter: list[Word] = [()] if words.where.holds(spelling((0,))) else []
    for _ in range(words.length):
        candidates, shorter = extensions(shorter, words.letters), []
        for word in candidates:
            is_solvable = solvable(word)
            if is_solvable:
                shorter.append(word)
            yield word, is_solvable


def _factor_counter(occurrences: Counter[Word], solvable: Callable[[Word], bool | None]) -> Callable[[Instance], None]:
    """For a sample, whose words are long and few."""
    solvable = cache(solvable)

    def count(instance: Instance) -> None:
        word, start, factors = word_of(instance), 0, set()
        for end in range(1, len(word) + 1):
            # All factors of word[start : end - 1] are solvable, so the shortest unsolvable suffix is minimal.
            for first in reversed(range(start, end)):
                factor = normal(word[first:end])
                if not solvable(factor):
                    start = first + 1
                    factors.add(factor)
                    break
        occurrences.update(factor for factor in factors if solvable(factor) is False)

    return count


def words_with_factor(factor: Word, length: int, letters: int) -> int:
    """Among those of up to this length. Both they and the factor count up to the names of their letters."""

    @cache
    def matched(word: Word) -> Word:
        """The longest beginning of the factor with which the word ends."""
        return word if word == factor[: len(word)] else matched(normal(word[1:]))

    # How many words of one length have got so far into the factor, and use so many letters.
    counts, total = Counter[tuple[Word, int]]({((), 0): 1}), 0
    for _ in range(length):
        longer = Counter[tuple[Word, int]]()
        for (end, used), count in counts.items():
            in_end = len(set(end))
            for letter in range(min(used + 1, letters)):
                # The letters that the end lacks are all alike to it.
                next_end = end if end == factor else matched((*end, min(letter, in_end)))
                longer[next_end, max(used, letter + 1)] += count
        counts = longer
        total += sum(count for (end, _), count in counts.items() if end == factor)
    return total
