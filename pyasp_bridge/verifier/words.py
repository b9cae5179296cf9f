"""A shortest word on which a net and an LTS differ. The net may be labelled and unbounded, and labels may be silent.

Each direction is a search of its own, which ends for any net. They take turns, one length of word at a time.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache, partial
from itertools import zip_longest

from pyasp_bridge.models.growth import check_growth
from pyasp_bridge.models.lts import LTS

from . import differences
from .coverability import covering
from .differences import Difference, Word
from .token_game import Entries, Moves, Node, TokenGame, ancestors, successors, word_to

_Set = frozenset[int]
_Search = Iterator[Difference | None]
"""None for each length on which there is no difference."""

# So many sets of markings are kept for each state, to tell at once that a later one can do no less.
_KEPT = 8


class _Visible(dict[int, dict[str, set[int]]]):
    """The moves of a net with silent transitions: one visible step, and then any silent ones."""

    def __init__(self, game: TokenGame, hidden: Collection[str]) -> None:
        self._game, self._hidden = game, hidden
        self.closure = cache(self._closure)

    def __missing__(self, marking: int) -> dict[str, set[int]]:
        visible = (item for item in self._game[marking].items() if item[0] not in self._hidden)
        row = self[marking] = {label: set().union(*map(self.closure, ends)) for label, ends in visible}
        return row

    def _closure(self, marking: int) -> _Set:
        def silent(_: None, here: int) -> list[tuple[None, int]]:
            return [(None, end) for label, ends in self._game[here].items() if label in self._hidden for end in ends]

        return frozenset(end for _, end in covering(self._game, (None, marking), silent))


class WordComparison:
    """Silent labels are erased on both sides."""

    def __init__(self, game: TokenGame, lts: LTS, hidden: Collection[str] = ()) -> None:
        self._game, self._lts, self._hidden, self._moves = game, lts, frozenset(hidden), Moves(lts)
        self._net: Mapping[int, Mapping[str, set[int]]] = game
        self._starts = frozenset([0])
        if not self._hidden.isdisjoint(game.labels):
            self._net = visible = _Visible(game, self._hidden)
            self._starts = visible.closure(0)

    def inclusion(self, bound: int | None) -> Difference | None:
        return _shortest(self._missing(), self._overflows(bound))

    def equality(self, bound: int | None) -> Difference | None:
        return _shortest(self._missing(), self._extra(self._after_all), self._overflows(bound))

    def in_every_state(self, bound: int | None) -> Difference | None:
        """Each single state that a word leads to must match the net. For a deterministic net, this is bisimulation."""
        return _shortest(self._missing(), self._extra(self._after_each), self._overflows(bound))

    def _missing(self) -> _Search:
        """A word of the LTS alone. More tokens never disable, so a pair that covers an earlier one shows no more."""
        start = self._lts.initial, self._starts
        entries: Entries[tuple[int, _Set]] = {start: None}
        kept: dict[int, list[_Set]] = defaultdict(list)
        level, length = [start], 0
        yield None
        while level:
            steps = []
            for here in level:
                self._check(entries)
                state, markings = here
                earlier = [*kept[state], *(old for s, old in _now_and_then(entries, here, length) if s == state)]
                if any(all(any(self._game.covers(m, o) for m in markings) for o in old) for old in earlier):
                    continue
                if len(kept[state]) < _KEPT:
                    kept[state].append(markings)
                in_net = successors(markings, self._net)
                for label, targets in self._moves[state].items():
                    if label in self._hidden:
                        level += _entered(entries, here, None, ((target, markings) for target in targets))
                    elif label in in_net:
                        steps.append((here, label, [(target, in_net[label]) for target in targets]))
                    else:
                        word, names = word_to(entries, here, label), self._moves.names([state])
                        yield differences.lts_only(word, names, has_transition=label in self._game.labels)
                        return
            level, length = [node for step in steps for node in _entered(entries, *step)], length + 1
            yield None

    def _extra(self, after: Callable[[_Set], Mapping[str, list[_Set]]]) -> _Search:
        """A word of the net alone. Once the net is seen to be unbounded, go on only if there is such a word."""
        after, states = cache(after), self._moves.closed([self._lts.initial], self._hidden)
        level = [(states, marking) for marking in sorted(self._starts)]
        entries: Entries[tuple[_Set, int]] = dict.fromkeys(level)
        starts, length, is_certain = list(level), 0, False
        yield None
        while level:
            later = []
            for here in level:
                self._check(entries)
                states, marking = here
                earlier = () if is_certain else _now_and_then(entries, here, length)
                if any(s == states and self._game.covers(marking, old) for s, old in earlier):
                    is_certain = any(self._can_exceed(start, after) for start in starts)
                    if not is_certain:
                        return
                in_lts = after(states)
                for label, ends in self._net[marking].items():
                    if label not in in_lts:
                        yield self._lacked_by(states, word_to(entries, here, label))
                        return
                    later += _entered(entries, here, label, ((s, end) for s in in_lts[label] for end in ends))
            level, length = later, length + 1
            yield None

    def _lacked_by(self, states: _Set, word: Word) -> Difference:
        """The net fires the word, and these states lack its last label. Another path of the LTS may still have it."""
        reached = self._moves.closed([self._lts.initial], self._hidden)
        for label in word[:-1]:
            [reached] = self._after_all(reached)[label]
        if word[-1] in self._after_all(reached):
            return differences.choice(word, self._lts.states[min(states)], in_lts=False)
        return differences.net_only(word, self._moves.names(reached))

    def _can_exceed(self, start: tuple[_Set, int], after: Callable[[_Set], Mapping[str, list[_Set]]]) -> bool:
        def steps(states: _Set, marking: int) -> list[tuple[_Set, int]]:
            return [
                (s, end) for label, ends in self._net[marking].items() for s in after(states)[label] for end in ends
            ]

        pairs = covering(self._game, start, steps)
        return any(not self._net[marking].keys() <= after(states).keys() for states, marking in pairs)

    def _overflows(self, bound: int | None) -> _Search:
        level = [] if bound is None else sorted(self._starts)
        entries: Entries[int] = dict.fromkeys(level)
        while level:
            full = (self._game.overflow(marking, bound, partial(word_to, entries, marking)) for marking in level)
            yield next(filter(None, full), None)
            level = [new for old in level for step in self._net[old].items() for new in _entered(entries, old, *step)]

    def _after_all(self, states: _Set) -> dict[str, list[_Set]]:
        reached = successors(states, self._moves).items()
        return {label: [self._moves.closed(ends, self._hidden)] for label, ends in reached if label not in self._hidden}

    def _after_each(self, states: _Set) -> dict[str, list[_Set]]:
        return {label: [frozenset([s]) for s in ends] for label, ends in successors(states, self._moves).items()}

    def _check(self, entries: Collection[object]) -> None:
        check_growth("comparing the words", len(entries), 0, self._game.limits, self._game.deadline)


def _shortest(*searches: _Search) -> Difference | None:
    return next((found for turn in zip_longest(*searches) for found in turn if found), None)


def _entered(entries: Entries[Node], origin: Node, label: str | None, nodes: Iterable[Node]) -> list[Node]:
    """Those of the nodes that are new, now recorded."""
    new = [node for node in nodes if node not in entries]
    entries.update(dict.fromkeys(new, (origin, label)))
    return new


def _now_and_then(entries: Entries[Node], node: Node, length: int) -> Iterable[Node]:
    """The ancestors, at lengths that are powers of two. That costs little, and an endless path still meets a pump."""
    return () if length & (length - 1) else ancestors(entries, node)
