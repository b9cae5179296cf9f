"""Read a transition system or a net from a file or from text."""

import os
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module

import numpy as np

from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.hiding import ALL_SILENT, labels_called, silent_labels, with_silent_apart
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

from . import source
from .catalogue import READERS, Path, format_named
from .context import Context, listed, shown
from .detection import locate

_WITH_PROBABILITY = (
    r"(?i)(?<![\w.])(?:0?\.\d+|\d\d?(?:\.\d+)? ?%)(?![\w.])|[:\[(=] ?\d+/\d+[\])]?$"
    r"|\b(?:prob|rate)\w*[ =:(]+\d"
)


def read(
    path: Path,
    context: Context | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    prune_unreachable: bool = False,
) -> LTS | Net:
    """Whichever of the two a file holds."""
    context = context or Context(file_name(path))
    with naming(context.name):
        text = source.plain_text(source.load(os.fspath(path), context), encoding, context)
        return _model(text, format, prune_unreachable, context)


def parse(
    data: bytes | str,
    *,
    name: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    initial: str | None = None,
    prune_unreachable: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    deadline: Deadline = NEVER,
    hidden: Collection[str] = (),
) -> LTS | Net:
    """Like `read`, for the content of a file. `name` appears in messages."""
    context = Context(name, limits, deadline, initial, hidden=frozenset(hidden))
    with naming(name):
        return _model(source.plain_text(data, encoding, context), format, prune_unreachable, context)


def as_lts(model: LTS | Net, context: Context, report: Callable[[int], None] | None = None) -> LTS:
    if isinstance(model, LTS):
        return model
    from pyasp_bridge.graphs.reachability import explore

    apart = with_silent_apart(model)
    with naming(context.name):
        try:
            lts = explore(apart, context.limits, context.deadline, report)
        except UndecidedError as error:
            raise UndecidedError(f"{context.name}: {error}" if context.name else str(error)) from None
    lts.signals, lts.silent = dict(model.signals), frozenset(map(apart.label_of, model.silent))
    if apart is model:
        return lts
    original = {apart.label_of(name): model.label_of(name) for name in model.transitions}
    numbers = {label: number for number, label in enumerate(model.alphabet)}
    label = np.array([numbers[original[label]] for label in lts.labels])[lts.label]
    merged = LTS(lts.states, numbers, lts.source, label, lts.target, signals=lts.signals)
    merged.silent, merged.with_silent_apart = lts.silent.intersection(numbers), lts
    return merged


def as_net(model: LTS | Net, name: str | None) -> Net:
    if isinstance(model, LTS):
        raise InputError("this is a transition system, but a net is needed", name)
    return model


def file_name(path: Path) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


@contextmanager
def naming(file: str | None) -> Iterator[None]:
    """Name `file` in any InputError that names none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or file
        raise


def _model(text: bytes, format: str | None, prune_unreachable: bool, context: Context) -> LTS | Net:
    found, text = locate(text, format and format_named(format, tuple(READERS)), context)
    model = import_module(f".{READERS[found]}", __package__).read(text, context)
    # A drawing may show a state under another name, so its reader has applied the user's choice.
    return finished(model, prune_unreachable, replace(context, initial=None) if found == "dot" else context)


def finished(model: LTS | Net, prune_unreachable: bool, context: Context) -> LTS | Net:
    """Apply what holds for every format: the limits, the user's initial state, pruning."""
    if isinstance(model, Net):
        if context.initial is not None:
            raise InputError("--initial names a state, but this is a net")
        labels = model.alphabet
    else:
        context.limits.check("states", len(model.states))
        context.limits.check("edges", len(model.source))
        if context.initial is not None:
            try:
                model.initial = model.states.index(str(context.initial))
            except ValueError:
                raise InputError(f"--initial: there is no state {shown(str(context.initial))}") from None
        if prune_unreachable:
            from .pruning import reachable_part

            model = reachable_part(model, context)
        labels = model.labels
        _warn_of_probabilities(model, context)
    context.limits.check("labels", len(model.transitions if isinstance(model, Net) else labels))
    if ALL_SILENT not in context.hidden:
        _warn_of_silent_steps(model, labels, context)
    return model


def _warn_of_silent_steps(model: LTS | Net, labels: Collection[str], context: Context) -> None:
    hidden = {label for name in context.hidden for label in labels_called(name, labels, model.signals)}
    if silent := [label for label in silent_labels(model) if label not in hidden]:
        # Hiding by name would take the visible transitions of that name along.
        is_shared = isinstance(model, Net) and with_silent_apart(model) is not model
        context.warn(
            f"{'each of ' if silent[1:] else ''}{listed(silent)} is read as an ordinary label, not as a silent step; "
            f"--hide-silent{'' if is_shared else ' or --hide LABEL'} with --up-to language makes such steps silent"
        )


def _warn_of_probabilities(lts: LTS, context: Context) -> None:
    """Tools write them into labels, where they cannot be told from data for sure. A choice among such is suspect."""
    suspects = [
        index
        for index, label in enumerate(lts.labels)
        if any(part in label.lower() for part in (".", "/", "%", "prob", "rate"))
        and re.search(_WITH_PROBABILITY, label[-200:])
    ]
    if len(suspects) and len(edges := np.flatnonzero(np.isin(lts.label, suspects))) > 1:
        sources = lts.source[edges]
        if len(choices := edges[1:][sources[1:] == sources[:-1]]):
            context.warn(
                f"{shown(lts.labels[lts.label[choices[0]]])} seems to state a probability or a rate, which no net "
                "describes; it is read as an ordinary label"
            )
