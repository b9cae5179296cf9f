"""Labelled transition systems, held as arrays so that millions of edges stay cheap."""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import FormatWarning
from .notebook import ShownInNotebooks

Indices = NDArray[np.int32]


class NumberedStates(Sequence[str]):
    """State names that are whole numbers, turned into text only when asked for."""

    def __init__(self, numbers: NDArray[np.integer[Any]] | range) -> None:
        self.numbers = numbers

    def __len__(self) -> int:
        return len(self.numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        return NumberedStates(self.numbers[index]) if isinstance(index, slice) else str(self.numbers[index])


class LTS(ShownInNotebooks):
    """A finite labelled transition system. It may be nondeterministic or partly unreachable.

    `states` and `labels` hold the names. Edge i leads from state `source[i]` by `label[i]` to `target[i]`;
    these, like `initial`, are indices. Edges are free of repeats and sorted by source, label and target.

    `locations` maps a label to APT's location for it, and `signals` maps a signal of petrify, such as the `a` of the
    labels `a+` and `a-`, to its kind: "input", "output" or "internal". Both are empty unless a file states them.
    `is_language` is true of an LTS read from a set of words or a regular expression, whose states mean nothing.
    `silent` has the labels that a file marks so. Where a net marks only some transitions of a label, its graph has
    `with_silent_apart`: the same graph, in which the marked ones have another label.

    Examples
    --------
    >>> lts = LTS.from_edges([("idle", "start", "busy"), ("busy", "stop", "idle")], initial="idle")
    >>> list(lts.states), lts.labels
    (['idle', 'busy'], ('start', 'stop'))
    """

    is_language = False
    silent: frozenset[str] = frozenset()
    with_silent_apart: "LTS | None" = None

    def __init__(
        self,
        states: Sequence[str],
        labels: Iterable[str],
        source: ArrayLike,
        label: ArrayLike,
        target: ArrayLike,
        initial: int = 0,
        *,
        locations: Mapping[str, str] | None = None,
        signals: Mapping[str, str] | None = None,
    ) -> None:
        self.locations = dict(locations or {})
        self.signals = dict(signals or {})
        self.states = states
        self.labels = tuple(labels)
        self.initial = initial
        source, label, target = (np.ascontiguousarray(column, dtype=np.int32) for column in (source, label, target))
        self.source, self.label, self.target = _sorted_edges(source, label, target, len(self.labels))

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[tuple[str, str, str]],
        initial: str,
        *,
        states: Iterable[str] = (),
        labels: Iterable[str] = (),
    ) -> "LTS":
        """Build an LTS from the names of its edges.

        Parameters
        ----------
        edges
            Triples of source, label and target.
        initial
            The initial state.
        states, labels
            Further names to declare, such as those that no edge has.

        Returns
        -------
        LTS
            Its states and labels are in the order of their first mention. An initial state that neither an edge nor
            `states` has is probably misspelt, and gives a FormatWarning.

        Raises
        ------
        ValueError
            If an edge is no triple.

        Examples
        --------
        >>> list(LTS.from_edges([("0", "a", "1")], initial="0", labels=["b"]).labels)
        ['b', 'a']
        """
        declared, initial = dict.fromkeys(map(str, states)), str(initial)
        state_index = {name: index for index, name in enumerate(declared | {initial: None})}
        label_index = {name: index for index, name in enumerate(dict.fromkeys(map(str, labels)))}
        rows = [
            (
                state_index.setdefault(str(source), len(state_index)),
                label_index.setdefault(str(label), len(label_index)),
                state_index.setdefault(str(target), len(state_index)),
            )
            for source, label, target in edges
        ]
        table = np.array(rows, dtype=np.int32).reshape(-1, 3)
        if rows and initial not in declared and state_index[initial] not in table[:, ::2]:
            remark = f"no edge has the initial state {initial!r}, so it is added; if that is meant, list it in `states`"
            warnings.warn(remark, FormatWarning, stacklevel=2)
        return cls(list(state_index), label_index, table[:, 0], table[:, 1], table[:, 2], state_index[initial])

    @classmethod
    def from_word(cls, word: str | Iterable[str]) -> "LTS":
        """Build the path that spells a word.

        Parameters
        ----------
        word
            Its labels in order, or a text as for `--word`: each character is a label, unless commas or blanks
            separate longer ones.

        Returns
        -------
        LTS
            Its states are 0 to the length of the word.

        Raises
        ------
        TypeError
            If `word` is neither a text nor iterable.

        Examples
        --------
        >>> list(LTS.from_word("ab").edges())
        [('0', 'a', '1'), ('1', 'b', '2')]
        >>> LTS.from_word("req,ack,req").labels == LTS.from_word(["req", "ack", "req"]).labels
        True
        """
        letters = letters_of(word) if isinstance(word, str) else list(map(str, word))
        labels = {letter: index for index, letter in enumerate(dict.fromkeys(letters))}
        steps = np.arange(len(letters))
        return cls(NumberedStates(range(len(letters) + 1)), labels, steps, [labels[x] for x in letters], steps + 1)

    def edges(self) -> Iterator[tuple[str, str, str]]:
        """Every edge as (source, label, target) names."""
        for source, label, target in zip(self.source.tolist(), self.label.tolist(), self.target.tolist(), strict=True):
            yield self.states[source], self.labels[label], self.states[target]

    def __repr__(self) -> str:
        return f"<LTS: {len(self.states)} states, {len(self.source)} edges, {len(self.labels)} labels>"


def letters_of(word: str) -> list[str]:
    """Each character is a label, unless commas or blanks separate longer ones."""
    return re.findall(r"[^,\s]+", word) if re.search(r"[,\s]", word) else list(word)


def require_lts(given: object) -> None:
    """For the public functions, where a path or a net is an easy slip."""
    if not isinstance(given, LTS):
        raise TypeError(f"expected an LTS, not {type(given).__name__}; read_lts and reachability_graph give one")


def _sorted_edges(source: Indices, label: Indices, target: Indices, labels: int) -> tuple[Indices, Indices, Indices]:
    key = source.astype(np.int64) * labels + label
    if (key[1:] > key[:-1]).all():
        return source, label, target
    order = np.argsort(key, kind="stable")
    ordered = key[order]
    if (ordered[1:] == ordered[:-1]).any():
        order = np.lexsort((target, key))
        ordered, ends = key[order], target[order]
        order = order[np.concatenate(([True], (ordered[1:] != ordered[:-1]) | (ends[1:] != ends[:-1])))]
    return source[order], label[order], target[order]
