"""Fewer transitions by local search: merge groups while a net exists, then upset the split and merge again."""

import math
from collections import deque
from collections.abc import Callable
from random import Random
from typing import Protocol

import numpy as np

from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.splitting import Splitting

from .counts import Counts
from .grouping import Grouping, Numbers


class Trials(Protocol):
    merges_rivals: bool
    """Whether transitions in conflict must merge together, as in a free choice."""

    def attempt(self, grouping: Grouping, known: Counts) -> Counts | None: ...
    def repaired(self, grouping: Grouping, known: Counts | None = None) -> Counts | None: ...


class LocalSearch:
    """It stops at `enough` groups. `report` hears their number whenever it is lower than ever."""

    def __init__(self, trials: Trials, events: Grouping, run: Run, enough: int, report: Callable[[int], None]) -> None:
        self._trials, self._events, self._run, self._enough, self._report = trials, events, run, enough, report
        self._random, self._tuning = Random(0), run.tuned(Splitting)
        self.best: Counts | None = None
        self._size = math.inf

    def descend(self, counts: Counts | None, patience: float = math.inf) -> None:
        """Ends when no merge is left to try, or after this much work without one."""
        if counts:
            self._note(
                self._merge(counts, counts.grouping.first.tolist(), self._tuning.thorough_passes, patience),
                is_final=True,
            )

    def explore(self, patience: float) -> None:
        """Ends after this much work without a gain. A split of the same size is taken too, so that the search roams."""
        since = self._run.work
        while (best := self.best) and len(best.grouping) > self._enough and self._run.work - since < patience:
            self._run.spend(300)
            if not (upset := self._upset(best.grouping)):
                return
            repaired, before = None, self._standing
            with self._run.budget(patience / 2):
                repaired = self._trials.repaired(upset, best)
            if repaired:
                edges = repaired.grouping.first[repaired.grouping.changed_since(best.grouping)].tolist()
                self._random.shuffle(edges)
                self._note(self._merge(repaired, edges, self._tuning.brief_passes, patience), is_final=True)
                since = self._run.work if self._standing < before else since

    @property
    def _standing(self) -> tuple[float, float]:
        return len(self.best.grouping) if self.best else math.inf, self._size

    def _merge(
        self, counts: Counts, edges: list[int], passes: tuple[tuple[int, float], ...], patience: float
    ) -> Counts:
        """Merge the groups of these edges into others, and after each success those next to it."""
        self._note(counts)
        failed: list[tuple[int, int]] = []
        growth: dict[frozenset[int], int] = {}
        since = self._run.work
        for width, most_growth in passes:
            waiting = deque(dict.fromkeys(counts.grouping.first[counts.grouping.of_edge[edges]].tolist()))
            # On a large graph, being choosy must not use up the work that the last pass needs.
            stop = self._run.work + (
                self._run.work_left * self._tuning.choosy_share if most_growth < math.inf else math.inf
            )
            while waiting and len(counts.grouping) > self._enough and self._run.work < min(since + patience, stop):
                edge, grouping = waiting.popleft(), counts.grouping
                group = int(grouping.of_edge[edge])
                for partner in self._partners(counts, group, failed)[:width].tolist():
                    if growth.get(pair := frozenset(grouping.first[[group, partner]].tolist()), 0) > most_growth:
                        continue
                    if not (merged := self._trials.attempt(self._merged(grouping, group, partner), counts)):
                        failed.append((edge, int(grouping.first[partner])))
                        continue
                    self._note(merged)
                    growth[pair] = merged.most_arcs - counts.most_arcs
                    if growth[pair] <= most_growth:
                        counts, since = merged, self._run.work
                        self._run.spend(400)
                        waiting.extendleft(_neighbours(grouping, group, partner))
                        break
        return counts

    def _upset(self, grouping: Grouping) -> Grouping | None:
        """Too few transitions for some labels, to be repaired anew; or too many around one state, to be merged anew."""
        random, lts = self._random, grouping.lts
        if not (split := np.flatnonzero(np.bincount(grouping.label)[grouping.label] > 1).tolist()):
            return None
        group, way = random.choice(split), random.randrange(3)
        if way == 0:
            alike = [other for other in split if other != group and grouping.label[other] == grouping.label[group]]
            return grouping.merged([(group, random.choice(alike))])
        if way == 1:
            labels = grouping.label[[group, *random.choices(split, k=random.randrange(3))]]
            return Grouping(lts, np.where(np.isin(lts.label, labels), ~lts.label, grouping.of_edge))
        inside, events = np.zeros(len(lts.states), dtype=np.bool_), self._events.of_edge
        inside[random.choice(grouping.sources(group).tolist())] = True
        for _ in range(random.randint(1, 3)):
            touching = inside[lts.source] | inside[lts.target]
            inside[lts.source[touching]] = inside[lts.target[touching]] = True
        return grouping.refined(np.where(np.isin(events, events[touching]), events, -1))

    def _partners(self, counts: Counts, group: int, failed: list[tuple[int, int]]) -> Numbers:
        """The groups that it might join, first those that change the places most alike."""
        grouping, lts = counts.grouping, counts.grouping.lts
        possible = grouping.label == grouping.label[group]
        for states in (lts.source, lts.target):
            touched = np.zeros(len(lts.states), dtype=np.bool_)
            touched[states[grouping.edges(group)]] = True
            possible[grouping.of_edge[touched[states]]] = False
        if failed and possible.any():
            self._run.spend(0.3 * len(failed))
            pairs = grouping.of_edge[np.array(failed)]
            possible[pairs[(pairs == group).any(axis=1)]] = False
        partners = np.flatnonzero(possible)
        self._run.spend(60 + 0.02 * len(grouping.of_edge) + 0.003 * len(partners) * counts.places)
        mine, theirs = counts.effect[group], counts.effect[partners]
        unlike, alike = (theirs != mine).sum(axis=1), ((theirs == mine) & (mine != 0)).sum(axis=1)
        noise = np.array([self._random.random() for _ in partners])
        ranked: Numbers = partners[np.argsort((unlike + noise) / (1 + unlike + alike), kind="stable")]
        return ranked

    def _merged(self, grouping: Grouping, group: int, partner: int) -> Grouping:
        pairs = [(group, partner)]
        if self._trials.merges_rivals:
            mine, theirs = (_rivals(grouping, one) for one in (group, partner))
            if np.array_equal(grouping.label[mine], grouping.label[theirs]):
                pairs += zip(mine.tolist(), theirs.tolist(), strict=True)
        return grouping.merged(pairs)

    def _note(self, counts: Counts, *, is_final: bool = False) -> None:
        """Fewer groups are better, and of as many, the smaller net. That is worked out only where merging has ended."""
        if self.best is None or len(counts.grouping) < len(self.best.grouping):
            self.best, self._size = counts, math.inf
            self._report(len(counts.grouping))
        if is_final and len(counts.grouping) == len(self.best.grouping):
            size = counts.most_arcs + counts.places
            self.best, self._size = (counts, size) if size <= self._size else (self.best, self._size)


def _rivals(grouping: Grouping, group: int) -> Numbers:
    """The others of its cluster, by label."""
    rivals = np.flatnonzero(grouping.cluster == grouping.cluster[group])
    rivals = rivals[rivals != group]
    return np.array(sorted(rivals.tolist(), key=grouping.label.item), dtype=np.int64)


def _neighbours(grouping: Grouping, group: int, partner: int) -> list[int]:
    """An edge of the group, and one of each group before, after or beside it that has a like one by the partner."""
    lts, near = grouping.lts, [int(grouping.first[group])]
    for here, there in ((lts.source, lts.target), (lts.target, lts.source), (lts.source, lts.source)):
        mine, theirs = (np.flatnonzero(np.isin(here, there[grouping.edges(one)])) for one in (group, partner))
        mine = mine[np.isin(lts.label[mine], lts.label[theirs])]
        near += grouping.first[np.unique(grouping.of_edge[mine])].tolist()
    return list(dict.fromkeys(near))
