"""Split until every conflict is a free choice: transitions that disable each other are enabled in the same states."""

import numpy as np

from pyasp_bridge.graphs.hashing import scrambled
from pyasp_bridge.models.run import Run

from .grouping import Grouping, Numbers


def with_free_conflicts(grouping: Grouping, run: Run, rounds: int | None = None) -> Grouping:
    """Each round parts the edges of a group by which of its rivals are enabled beside them."""
    lts = grouping.lts
    run.spend(float((np.bincount(lts.source) ** 2).sum()) / 4)
    one, other = _siblings(grouping)
    for _ in range(rounds or len(lts.source)):
        run.spend(200 + 0.3 * len(one))
        group, count = grouping.of_edge, len(grouping)
        enabled = lts.source.astype(np.int64) * count + group
        disables = ~np.isin(lts.target[one].astype(np.int64) * count + group[other], enabled)
        conflicts = np.concatenate([(group[a] * count + group[b])[disables] for a, b in ((one, other), (other, one))])
        rivals = np.isin(group[one] * count + group[other], conflicts)
        beside = np.zeros(len(group), dtype=np.uint64)
        np.add.at(beside, one[rivals], scrambled(group[other[rivals]]))
        if len(finer := grouping.refined(beside)) == count:
            break
        grouping = finer
    return grouping


def _siblings(grouping: Grouping) -> tuple[Numbers, Numbers]:
    """The ordered pairs of different edges with one source."""
    source = grouping.lts.source
    first = np.searchsorted(source, source)
    sizes = np.searchsorted(source, source, side="right") - first
    one = np.repeat(np.arange(len(source)), sizes)
    other = np.repeat(first - sizes.cumsum() + sizes, sizes) + np.arange(len(one))
    return one[one != other], other[one != other]
