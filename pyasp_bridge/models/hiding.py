"""From what the user asks to hide to labels: a label, the edges of a signal, or all that a file marks as silent."""

import re
import warnings
from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import replace

from .equivalence import names_of
from .errors import FormatWarning, InputError
from .lts import LTS
from .net import Net

ALL_SILENT = "\0silent"
"""Among the names to hide, this stands for --hide-silent. No file can hold such a label."""

SILENT_NAME = r"i|τ|(?i:tau)(?:[\W_].*)?"
_APART = " (silent)"


def names_to_hide(hide: str | Iterable[str], hide_silent: bool) -> tuple[str, ...]:
    return (*names_of(hide), ALL_SILENT) if hide_silent else names_of(hide)


def hidden_in(lts: LTS, asked: Collection[str]) -> tuple[LTS, tuple[str, ...]]:
    """The LTS in which what is asked for has labels of its own, and these labels."""
    _, lts, hidden = hidden_in_both(Net((), ()), lts, asked)
    return lts, hidden


def hidden_in_both(net: Net, lts: LTS, asked: Collection[str]) -> tuple[Net, LTS, tuple[str, ...]]:
    """A name hides on both sides. A mark hides only on its own, whatever the other calls by that name."""
    lts = graph_for(lts, asked)
    silent: list[str] = []
    if ALL_SILENT in asked:
        net = with_silent_apart(net, _visible(lts))
        lts = _relabelled_apart(lts, _visible(net))
        visible = _visible(lts) | _visible(net)
        if not (silent := [label for label in (*lts.labels, *net.alphabet) if label not in visible]):
            warnings.warn("nothing is marked as silent, so --hide-silent hides nothing", FormatWarning, stacklevel=2)
    labels, signals = [*lts.labels, *net.alphabet], {*lts.signals, *net.signals}
    hidden = []
    for name in asked:
        hidden += silent if name == ALL_SILENT else labels_called(name, labels, signals) or _refuse(name, labels)
    return net, lts, names_of(hidden)


def graph_for(lts: LTS, asked: Collection[str]) -> LTS:
    """With its silent edges apart if they are asked for, as a stored result does by their label."""
    apart = lts.with_silent_apart
    return apart if apart and set(asked) & {ALL_SILENT, *apart.silent.difference(lts.labels)} else lts


def labels_called(name: str, labels: Collection[str], signals: Collection[str]) -> list[str]:
    """The label of that name, or the edges of the signal: x+, x- and x~ for x."""
    if name in labels and name not in signals:
        return [name]
    return list(filter(re.compile(re.escape(str(name)) + r"[+~-]?(?:/\d+)?").fullmatch, labels))


def silent_labels(model: LTS | Net) -> list[str]:
    """Those that are marked, and those named like tau. Among marked steps, `i` is only a letter."""
    if isinstance(model, LTS):
        labels, marked = model.labels, model.silent
    else:
        labels, marked = model.alphabet, frozenset(map(model.label_of, model.silent))

    def is_named_silent(label: str) -> bool:
        is_told_apart = label + _APART in marked or (label == "i" and bool(marked))
        return bool(re.fullmatch(SILENT_NAME, label)) and not is_told_apart and label.rstrip("+-~") not in model.signals

    return [label for label in labels if label in marked or is_named_silent(label)]


def with_silent_apart(net: Net, visible: Collection[str] = ()) -> Net:
    """No marked transition shares its label with an unmarked one, or has one of those that are `visible` elsewhere."""
    visible = {*visible, *(net.label_of(name) for name in net.transitions if name not in net.silent)}
    taken = visible.union(net.alphabet)
    renamed = {name: _apart(net.label_of(name), taken) for name in net.silent if net.label_of(name) in visible}
    return replace(net, labels={**net.labels, **renamed}) if renamed else net


def _visible(model: LTS | Net) -> set[str]:
    return set(model.labels if isinstance(model, LTS) else model.alphabet).difference(silent_labels(model))


def _relabelled_apart(lts: LTS, visible: set[str]) -> LTS:
    taken = visible.union(lts.labels)
    renamed = {label: _apart(label, taken) for label in lts.silent & visible}
    other = copy(lts)
    other.labels = tuple(renamed.get(label, label) for label in lts.labels)
    other.silent = frozenset(renamed.get(label, label) for label in lts.silent)
    return other if renamed else lts


def _apart(label: str, taken: set[str]) -> str:
    return _apart(label + _APART, taken) if label in taken else label


def _refuse(name: str, labels: Collection[str]) -> list[str]:
    """A misspelt label would stay visible, and change the verdict."""
    from difflib import get_close_matches

    near = get_close_matches(str(name), labels, n=1)
    raise InputError(f"there is no label {name!r} to hide" + (f"; did you mean {near[0]!r}?" if near else ""))
