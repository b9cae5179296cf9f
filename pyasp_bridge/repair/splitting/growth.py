"""Grow a set of states towards a region. On a large LTS this takes a tenth of the time of a linear program."""

import numpy as np

from pyasp_bridge.models.run import Run

from .grouping import Grouping, Numbers

_MOST_STEPS = 60


def grown(grouping: Grouping, seed: Numbers, barred: int, run: Run) -> tuple[Numbers, bool]:
    """The set met on the way that the fewest groups cross unevenly, as a count of tokens, and whether none does.

    A group is even if all its edges leave the set, or all enter it, or none crosses. Each step makes one so by adding
    the fewest states, or all those that have just one way to be.
    """
    lts, group, count = grouping.lts, grouping.of_edge, len(grouping)
    inside = np.zeros(len(lts.states), dtype=np.bool_)
    inside[seed] = True
    from_barred, to_barred = np.flatnonzero(lts.source == barred), np.flatnonzero(lts.target == barred)
    best, fewest = inside, count + 1
    for _ in range(_MOST_STEPS):
        run.spend(100 + 0.015 * len(group))
        before, after = inside[lts.source], inside[lts.target]
        outside, entering, leaving, within = np.bincount(
            (2 * before + after) * count + group, minlength=4 * count
        ).reshape(4, -1)
        uneven = (entering + leaving > 0) & (np.maximum(entering, leaving) < grouping.sizes)
        if (left := int(uneven.sum())) < fewest:
            best, fewest = inside.copy(), left
        # What it adds to have no edge cross, all leave, or all enter.
        added = np.stack((entering + leaving, outside, outside)).astype(np.float64)
        added[1, entering + within > 0] = added[2, leaving + within > 0] = np.inf
        added[0, group[from_barred[after[from_barred]]]] = added[0, group[to_barred[before[to_barred]]]] = np.inf
        added[1, group[from_barred]] = added[2, group[to_barred]] = np.inf
        added[:, ~uneven] = np.inf
        ways = np.isfinite(added).sum(axis=0)
        if not ways.any():
            break
        chosen = ways == 1 if (ways == 1).any() else np.arange(count) == added.min(axis=0).argmin()
        way = np.where(chosen, added.argmin(axis=0), -1)[group]
        level = (way == 0) & (before != after)
        inside[lts.source[level | (way == 1)]] = inside[lts.target[level | (way == 2)]] = True
    return best.astype(np.int32), not fewest
