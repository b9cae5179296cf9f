"""Decide in a millisecond or so whether a split seems to have a net. A yes comes with places; a no proves nothing."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.splitting import Splitting

from .conflicts import with_free_conflicts
from .count_program import CountProgram
from .counts import COUNT_TYPE, Counts, PlaceKind
from .grouping import Grouping, Numbers


class QuickTrials:
    def __init__(self, kind: PlaceKind, events: Grouping, run: Run) -> None:
        self.kind, self._run = kind, run
        self._program = CountProgram(kind, events, run)
        self._random = Random(0)
        self.merges_rivals = kind.free_choice

    def attempt(self, grouping: Grouping, known: Counts) -> Counts | None:
        """Places for the split, starting from those that solve a similar one."""
        self._run.spend(60 + 0.1 * len(grouping.of_edge))
        if not grouping.is_deterministic():
            return None
        counts, doubtful, spoilt = self._carried_over(known, grouping)
        spare = self._sums(known, grouping, spoilt)
        if not self.kind.free_choice and (pair := (counts + spare).unseparated()):
            if not (found := self._place(grouping, self._program.separating(grouping, *pair))).places:
                return None
            counts += found
        # What sums of old places leave open is the likeliest to have no place at all.
        gaps = {group: gap for group in doubtful.tolist() if (gap := self._gap(counts, group)).any()}
        for group in sorted(gaps, key=lambda group: not (gaps[group] & spare.allow(group)).any()):
            while (gap := self._gap(counts, group)).any():
                if len(beyond := np.flatnonzero(gap & spare.allow(group))):
                    states = np.concatenate((beyond, np.flatnonzero(gap)))
                    found = self._place(grouping, self._program.disabling(grouping, group, states))
                    if found.allow(group)[beyond[0]]:
                        return None
                    spare += found
                else:
                    found = spare.only((spare.tokens[gap] < spare.takes[group]).sum(axis=0).argmax(keepdims=True))
                counts += found
        while pair := counts.unseparated():
            found = spare.only(np.flatnonzero(spare.tokens[pair[0]] != spare.tokens[pair[1]])[:1])
            if not found.places:
                found = self._place(grouping, self._program.separating(grouping, *pair))
            if not found.places:
                return None
            counts += found
        return counts

    def repaired(self, grouping: Grouping, known: Counts | None = None) -> Counts | None:
        """Places for the split, or for a finer one: each problem with no place splits what stands in its way."""
        grouping = self._stable(grouping.deterministic())
        if known:
            counts, doubtful, _ = self._carried_over(known, grouping)
        else:
            counts, doubtful = self._place(grouping, None), np.arange(len(grouping))
        return self._complete(counts, doubtful)

    def _complete(self, counts: Counts, doubtful: Numbers) -> Counts | None:
        waiting = np.isin(counts.grouping.of_edge, doubtful)
        while True:
            grouping, pair = counts.grouping, None
            self._run.spend(0.01 * (len(waiting) + counts.tokens.size / 4))
            if waiting.any():
                edges = np.flatnonzero(waiting)
                group = int(grouping.of_edge[edges[self._random.randrange(len(edges))]])
                if not len(states := np.flatnonzero(self._gap(counts, group))):
                    waiting[grouping.edges(group)] = False
                    continue
                found = self._place(grouping, self._program.disabling(grouping, group, states))
                is_solved = not found.allow(group)[states[0]]
            elif pair := counts.unseparated():
                found = self._place(grouping, self._program.separating(grouping, *pair))
                is_solved = found.places > 0
            else:
                return counts
            if is_solved:
                counts += found
                continue
            if pair:
                tokens, blamed = self._program.separating(grouping, *pair, elastic=True), np.array(pair)
            else:
                tokens = self._program.disabling(grouping, group, states, elastic=True)
                blamed = grouping.sources(group)
            finer = next((g for g in self._refinements(grouping, tokens, blamed) if len(g) > len(grouping)), None)
            if finer is None:
                return None
            counts, doubtful, _ = self._carried_over(counts, self._stable(finer))
            counts += self._place(counts.grouping, tokens)
            waiting |= np.isin(counts.grouping.of_edge, doubtful)

    def _refinements(self, grouping: Grouping, tokens: Numbers | None, states: Numbers) -> Iterator[Grouping]:
        """The mildest first. The last gives each of the states a place of its own."""
        lts = grouping.lts
        if tokens is not None:
            yield grouping.refined(tokens[lts.target] - tokens[lts.source])
        # A pure net needs the self-loops of a label together.
        movable = (lts.source != lts.target) | (not self.kind.pure)
        for state in states.tolist():
            yield grouping.isolating(movable & (lts.source == state))
        yield grouping.isolating(movable & (np.isin(lts.source, states) | np.isin(lts.target, states)))

    def _stable(self, grouping: Grouping) -> Grouping:
        return with_free_conflicts(grouping, self._run) if self.kind.free_choice else grouping

    def _carried_over(self, known: Counts, grouping: Grouping) -> tuple[Counts, Numbers, Numbers]:
        """The places that survive, the groups whose problems may have lost theirs, and the places that do not."""
        old, lts = known.grouping, grouping.lts
        self._run.spend(150 + 0.008 * known.places * (len(grouping) + len(lts.states)))
        origin = old.of_edge[grouping.first]
        changed = grouping.changed_since(old)
        effect, least, valid = known.effect[origin], known.least[origin], np.ones(known.places, dtype=np.bool_)
        for group in np.flatnonzero(changed).tolist():
            edges = grouping.edges(group)
            valid &= (known.effect[old.of_edge[edges]] == effect[group]).all(axis=0)
            least[group] = known.tokens[lts.source[edges]].min(axis=0)
        counts = replace(known, grouping=grouping, effect=effect, least=least)
        if self.kind.free_choice:
            valid &= counts.fit()
            changed |= (counts.takes < known.takes[origin]).any(axis=1)
        changed |= np.take(known.takes[:, ~valid].any(axis=1), origin)
        return counts.only(valid), np.flatnonzero(changed), np.flatnonzero(~valid)

    def _sums(self, known: Counts, grouping: Grouping, spoilt: Numbers) -> Counts:
        """Two places on which a merged group is uneven in opposite ways add up to one on which it is even."""
        old = known.grouping.of_edge
        spoilt = spoilt[np.argsort(known.tokens[:, spoilt].sum(axis=0), kind="stable")]
        effect = known.effect[:, spoilt]
        unevenness = effect[old] - effect[old[grouping.first]][grouping.of_edge]
        gap = unevenness[np.abs(unevenness).sum(axis=1).argmax()].astype(np.int32)
        up, down = (np.flatnonzero(side)[: self._run.tuned(Splitting).summands] for side in (gap > 0, gap < 0))
        up, down = np.repeat(up, len(down)), np.tile(down, len(up))
        divisor = np.gcd(gap[up], gap[down])
        tokens = known.tokens[:, spoilt]
        self._run.spend(150 + 0.02 * len(up) * len(old))
        sums = tokens[:, up] * (-gap[down] // divisor) + tokens[:, down] * (gap[up] // divisor)
        return Counts.of(grouping, self.kind, sums)

    def _gap(self, counts: Counts, group: int) -> Numbers:
        """For each state, whether the places let the group fire where it must not."""
        self._run.spend(40 + 0.02 * len(counts.tokens) + 0.001 * counts.tokens.size)
        allowed = counts.allow(group)
        allowed[counts.grouping.sources(group)] = False
        return allowed

    def _place(self, grouping: Grouping, tokens: Numbers | None) -> Counts:
        """One place, or none."""
        none = np.zeros((len(grouping.lts.states), 0), dtype=COUNT_TYPE)
        return Counts.of(grouping, self.kind, none if tokens is None else tokens[:, None])
