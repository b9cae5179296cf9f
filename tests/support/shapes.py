"""Large and awkward transition systems, built from small ones."""

from functools import cache

import numpy as np
from support.files import ROOT

from pyasp_bridge import LTS, read_lts
from pyasp_bridge.models.lts import NumberedStates

NETS = ROOT / "examples/benchmarks/nets"


@cache
def benchmark(name):
    return read_lts(NETS / f"{name}.apt")


def word(labels, *, cyclic=False):
    last = len(labels) - 1
    edges = ((i, label, 0 if cyclic and i == last else i + 1) for i, label in enumerate(labels))
    return LTS.from_edges(edges, "0")


def product(left, right):
    """Both side by side, with no label in common."""
    rows, columns = len(left.states), len(right.states)
    source, target = (
        np.concatenate(
            [(mine[:, None] * columns + np.arange(columns)).ravel(), (its[:, None] + np.arange(rows) * columns).ravel()]
        )
        for mine, its in ((left.source, right.source), (left.target, right.target))
    )
    label = np.concatenate([np.repeat(left.label, columns), np.repeat(right.label, rows) + len(left.labels)])
    labels = [*left.labels, *(f"right_{name}" for name in right.labels)]
    initial = left.initial * columns + right.initial
    return LTS(NumberedStates(range(rows * columns)), labels, source, label, target, initial)


def without_edge(lts, edge):
    columns = (np.delete(column, edge) for column in (lts.source, lts.label, lts.target))
    return LTS(lts.states, lts.labels, *columns, lts.initial)
