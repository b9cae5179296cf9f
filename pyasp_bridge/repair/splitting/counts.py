"""Places as token counts over the states, which stay valid while the split around them changes.

Any count is a region once every transition changes it alike along all of its edges. Its arcs follow from the count.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyasp_bridge.graphs.hashing import scrambled

from .grouping import Grouping, Numbers

COUNT_TYPE = np.int16
MOST_TOKENS = 1 << 11


@dataclass(frozen=True)
class PlaceKind:
    """The places that the quick search builds. With `free_choice`, a place feeds one whole cluster."""

    weighted: bool = False
    pure: bool = False
    bound: int | None = None
    free_choice: bool = False


@dataclass(frozen=True)
class Counts:
    """Each table has a column for each place. Every place is empty in some state."""

    grouping: Grouping
    kind: PlaceKind
    tokens: Numbers
    """By state."""
    effect: Numbers
    """By group."""
    least: Numbers
    """By group: the fewest tokens where it is enabled."""

    @classmethod
    def of(cls, grouping: Grouping, kind: PlaceKind, tokens: Numbers) -> "Counts":
        """Those of the columns that give places of the kind, after a shift to zero."""
        tokens = tokens - tokens.min(axis=0)
        tokens = tokens[:, tokens.max(axis=0) <= min(kind.bound or MOST_TOKENS, MOST_TOKENS)].astype(COUNT_TYPE)
        lts, order = grouping.lts, grouping.order
        before = tokens[lts.source[order]]
        change = tokens[lts.target[order]] - before
        effect = change[grouping.starts]
        valid = (change == effect.repeat(grouping.sizes, axis=0)).all(axis=0)
        if not kind.weighted:
            valid &= (np.abs(effect) <= 1).all(axis=0)
        least = np.minimum.reduceat(before[:, valid], grouping.starts)
        counts = cls(grouping, kind, tokens[:, valid], effect[:, valid], least)
        return counts.only(counts.fit()) if kind.free_choice else counts

    @property
    def places(self) -> int:
        return int(self.tokens.shape[1])

    def only(self, places: Numbers) -> "Counts":
        return Counts(self.grouping, self.kind, self.tokens[:, places], self.effect[:, places], self.least[:, places])

    def __add__(self, other: "Counts") -> "Counts":
        pairs = ((self.tokens, other.tokens), (self.effect, other.effect), (self.least, other.least))
        return Counts(self.grouping, self.kind, *(np.concatenate(pair, axis=1) for pair in pairs))

    @cached_property
    def takes(self) -> Numbers:
        """By group: the most that it can take without losing an edge."""
        if self.kind.pure:
            takes = np.maximum(-self.effect, 0)
        elif self.kind.weighted:
            takes = self.least
        else:
            takes = ((self.least > 0) & (self.effect <= 0)).astype(COUNT_TYPE)
        if not self.kind.free_choice:
            return takes
        # A place that is never drained can be copied for each cluster that reads it.
        cluster, drained = self.grouping.cluster, self.effect.min(axis=0) < 0
        refused = np.zeros(takes.shape, dtype=np.bool_)
        groups, places = np.nonzero((takes == 0) & (self.least > 0))
        refused[cluster[groups], places] = True
        mine = (cluster[:, None] == cluster[self.effect.argmin(axis=0)]) | ~drained
        return np.where(mine & ~refused[cluster], takes, 0).astype(COUNT_TYPE)

    @property
    def most_arcs(self) -> int:
        """With every side condition that the places allow."""
        return int(np.count_nonzero(self.effect) + np.count_nonzero((self.takes > 0) & (self.effect == 0)))

    def fit(self) -> Numbers:
        """For each place, whether all that drain it may do so."""
        return np.asarray((self.takes + self.effect >= 0).all(axis=0))

    def allow(self, group: int) -> Numbers:
        """For each state, whether the places let the group fire."""
        takes = self.takes[group]
        places = takes.nonzero()[0]
        allowed: Numbers = (self.tokens[:, places] >= takes[places]).all(axis=1)
        return allowed

    def unseparated(self) -> tuple[int, int] | None:
        """Two states that seem to have the same marking. If there are none, all markings differ."""
        weights = (scrambled(np.arange(self.places)) >> np.uint64(36)).astype(np.float64)
        # The sums stay below 2**53, so they are exact.
        prints = self.tokens @ weights
        order = np.argsort(prints, kind="stable")
        ties = np.flatnonzero(prints[order[1:]] == prints[order[:-1]])
        for tie in ties.tolist():
            if (self.tokens[order[tie]] == self.tokens[order[tie + 1]]).all():
                return int(order[tie]), int(order[tie + 1])
        return None
