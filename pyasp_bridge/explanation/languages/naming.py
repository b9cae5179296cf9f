"""Name the states of a deterministic LTS by the shortest words that lead to them."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import overload

from pyasp_bridge.graphs.reshaping.building import like
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.explanation import Edge, Explanation
from pyasp_bridge.models.lts import LTS

# A longer word is named by its end and a number, so that the names on a long path do not take quadratic room.
_LONGEST_NAME = 10
_END_SHOWN = 3


class WordNames(Sequence[str]):
    """Such as `[]`, `[a,b]` and `[...,x,y,z]#41`. A name is made only when asked for."""

    def __init__(self, lts: LTS) -> None:
        self._lts = lts
        self._named: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._lts.states)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        if isinstance(index, slice):
            return [self[state] for state in range(len(self))[index]]
        state, lts = range(len(self))[index], self._lts
        word = [_quoted(lts.labels[lts.label[edge]]) for edge in islice(self._way_back(state), _LONGEST_NAME + 1)][::-1]
        is_long = len(word) > _LONGEST_NAME
        name = f"[...,{','.join(word[-_END_SHOWN:])}]#{state}" if is_long else f"[{','.join(word)}]"
        self._named[name] = state
        return name

    def paths(self, explanation: Explanation) -> tuple[Edge, ...]:
        """The edges that lead to the states of its witness, each after the one before it."""
        lts = self._lts
        edges: dict[int, None] = {}
        for name in (*(end for edge in explanation.edges for end in edge[::2]), *(s for s, _ in explanation.disabled)):
            way = list(takewhile(lambda edge: edge not in edges, self._way_back(self._named[name])))
            edges.update(dict.fromkeys(reversed(way)))
        return tuple((self[lts.source[e]], lts.labels[lts.label[e]], self[lts.target[e]]) for e in edges)

    def _way_back(self, state: int) -> Iterator[int]:
        sources = self._lts.source.data
        while (edge := self._entry[state]) >= 0:
            yield edge
            state = sources[edge]

    @cached_property
    def _entry(self) -> memoryview:
        return breadth_first(self._lts).entry.data


def named_by_words(lts: LTS) -> LTS:
    return like(lts, WordNames(lts), (lts.source, lts.label, lts.target), lts.initial)


def _quoted(label: str) -> str:
    """Keeps the names of different words apart."""
    return label if re.fullmatch(r'[^,"]+', label) else '"' + label.replace('"', '""') + '"'
