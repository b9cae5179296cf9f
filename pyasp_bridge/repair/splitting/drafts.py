"""A plain net that is cheap to copy and to change, with its size.

A place is its count of tokens in each state, and a transition is a group of edges along which every count changes
alike. The arcs for these changes follow. What is left to choose is which further places each transition *reads*, by a
side condition, so that it is enabled at its own edges alone.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from random import Random

import numpy as np

from pyasp_bridge.graphs.state_sets import StateSet, set_of, set_where
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run

from .grouping import Grouping, Numbers


class Transition:
    def __init__(self, lts: LTS, edges: Numbers) -> None:
        self.edges, self.label = edges, int(lts.label[edges[0]])
        self.sources, self.targets = (set_of(ends[edges], len(lts.states)) for ends in (lts.source, lts.target))
        self.loops = bool(lts.source[edges[0]] == lts.target[edges[0]])

    def may_join(self, other: "Transition") -> bool:
        """One transition leads from a marking to one marking, and back to one."""
        is_alike = self.label == other.label and self.loops == other.loops
        return is_alike and not (self.sources & other.sources or self.targets & other.targets)


class Place:
    """It is empty in some state."""

    def __init__(self, tokens: Numbers) -> None:
        self.tokens = (tokens - tokens.min()).astype(np.int16)
        self.marked = set_where(self.tokens > 0)

    @cached_property
    def fullest(self) -> int:
        return int(self.tokens.max())

    def covers(self, transition: Transition) -> bool:
        """Whether it is marked wherever the transition fires."""
        return self.marked & transition.sources == transition.sources


Effect = Mapping[Transition, int]
"""How the transitions change a place, by 1 or -1. The others are left out."""


class Draft:
    """Between changes it solves the LTS. Copies share the inner tables, so these are replaced and never changed."""

    def __init__(self, grouping: Grouping, pure: bool, run: Run) -> None:
        """It starts without places."""
        self.lts, self._pure, self._run = grouping.lts, pure, run
        self.effects: dict[Place, Effect] = {}
        self.changes: dict[Transition, Mapping[Place, int]] = {
            Transition(self.lts, grouping.edges(group)): {} for group in range(len(grouping))
        }
        self.reads: dict[Transition, tuple[Place, ...]] = {}
        self._wide: dict[Place, None] = {}
        """The places that are marked in several states. Only a self-loop can read another."""
        self.size = len(self.changes)
        states = len(self.lts.states)
        self._all: StateSet = (1 << states) - 1
        self._prints, self._tags, self._random = np.zeros(states, dtype=np.uint64), dict[Place, np.uint64](), Random(0)
        """A hash of each state's marking, and each place's share in it."""
        self._grouping: Grouping | None = grouping
        self.set_work = 0.12 + states / 12_000
        """The work of one operation on a set of states."""

    def __repr__(self) -> str:
        return f"a draft of size {self.size} with {len(self.changes)} transitions"

    def copy(self) -> "Draft":
        self._run.spend(15 + 0.04 * (len(self.effects) + len(self.changes)))
        other = copy(self)
        other.effects, other.changes, other.reads = self.effects.copy(), self.changes.copy(), self.reads.copy()
        other._tags, other._wide = self._tags.copy(), self._wide.copy()
        return other

    @property
    def grouping(self) -> Grouping:
        """Its groups are in the order of `changes`."""
        if self._grouping is None:
            self._run.spend(50 + 0.5 * len(self.changes) + 0.06 * len(self.lts.source))
            edges, keys = [t.edges for t in self.changes], np.empty(len(self.lts.source), dtype=np.int32)
            keys[np.concatenate(edges)] = np.repeat(np.arange(len(edges)), list(map(len, edges)))
            self._grouping = Grouping(self.lts, keys)
        return self._grouping

    def add(self, place: Place, effect: Effect) -> None:
        self.effects[place] = effect
        if place.marked.bit_count() > 1:
            self._wide[place] = None
        for transition, change in effect.items():
            self.changes[transition] = {**self.changes[transition], place: change}
        self._tags[place] = np.uint64(self._random.getrandbits(64))
        self._prints = self._prints + self._share(place)
        self.size += 1 + len(effect)

    def remove(self, place: Place) -> list[Transition]:
        """The transitions that needed it."""
        consumers = self.consumers(place)
        for transition in consumers:
            self.set_reads(transition, [read for read in self.reads.get(transition, ()) if read is not place])
        for transition in (effect := self.effects.pop(place)):
            self.changes[transition] = {p: change for p, change in self.changes[transition].items() if p is not place}
        self._prints = self._prints - self._share(place)
        del self._tags[place]
        self._wide.pop(place, None)
        self.size -= 1 + len(effect)
        return consumers

    def merge(self, one: Transition, other: Transition, merged: Transition) -> list[Transition]:
        """This removes the places that the two change differently. The other transitions that needed those."""
        mine, theirs = self.changes[one], self.changes[other]
        spoilt = [place for place in {**mine, **theirs} if mine.get(place) != theirs.get(place)]
        needy = [t for place in spoilt for t in self.remove(place) if t is not one and t is not other]
        self.regroup((one, other), (merged,))
        return needy

    def regroup(self, old: Sequence[Transition], new: Sequence[Transition]) -> None:
        """Other transitions for the same edges. The old ones must change all places alike."""
        changes, reads = self.changes[old[0]], [place for t in old for place in self.reads.get(t, ())]
        for transition in old:
            self.set_reads(transition, ())
            del self.changes[transition]
        for transition in new:
            self.changes[transition] = changes
            self.set_reads(transition, [place for place in dict.fromkeys(reads) if place.covers(transition)])
        for place, change in changes.items():
            others = {t: other for t, other in self.effects[place].items() if t not in old}
            self.effects[place] = others | dict.fromkeys(new, change)
        self.size += (len(new) - len(old)) * (1 + len(changes))
        self._grouping = None

    def set_reads(self, transition: Transition, places: Sequence[Place]) -> None:
        self.size += 2 * (len(places) - len(self.reads.pop(transition, ())))
        if places:
            self.reads[transition] = tuple(places)

    def consumers(self, place: Place) -> list[Transition]:
        drains = [transition for transition, change in self.effects[place].items() if change < 0]
        return drains + [transition for transition, reads in self.reads.items() if place in reads]

    def inputs(self, transition: Transition) -> list[Place]:
        drained = (place for place, change in self.changes[transition].items() if change < 0)
        return [*drained, *self.reads.get(transition, ())]

    def around(self, transitions: Iterable[Transition]) -> list[Place]:
        return list({place: None for t in transitions for place in (*self.changes[t], *self.reads.get(t, ()))})

    def gap(self, transition: Transition, reads: Iterable[Place] = (), without: Place | None = None) -> StateSet:
        """The states in which it must not fire, but could if it read just these places."""
        gap = self._all ^ transition.sources
        for place, change in self.changes[transition].items():
            if change < 0 and place is not without:
                gap &= place.marked
        for place in reads:
            gap &= place.marked
        return gap

    def guard(self, transition: Transition) -> StateSet:
        """Choose what it reads. The result is the gap that no place closes."""
        reads, gap = self._choose_reads(transition, None)
        self.set_reads(transition, reads)
        return gap

    def must_be_empty(self, place: Place) -> StateSet:
        """The states in which it alone disables some transition."""
        states, consumers = 0, self.consumers(place)
        self._run.spend(3 + 0.05 * len(self.reads) + (3 + 5 * self.set_work) * len(consumers))
        for transition in consumers:
            others = (read for read in self.reads.get(transition, ()) if read is not place)
            states |= self.gap(transition, others, without=place)
        return states

    def prune(self, places: Iterable[Place]) -> None:
        """Drop each of these if the others can stand in for it, at no more cost in side conditions than it has."""
        for place in places:
            saving, stand_ins = 1 + len(self.effects[place]), {}
            for transition in self.consumers(place):
                stand_ins[transition], gap = self._choose_reads(transition, place)
                saving -= 2 * (len(stand_ins[transition]) - len(self.reads.get(transition, ())))
                if gap:
                    break
            else:
                if saving >= 0 and not self._twins(self._prints - self._share(place)):
                    self.remove(place)
                    for transition, reads in stand_ins.items():
                        self.set_reads(transition, reads)

    def pruned(self) -> "Draft":
        """A copy with no place to spare. The dearest go first."""
        draft, before = self.copy(), -1
        while len(draft.effects) != before:
            before = len(draft.effects)
            draft.prune(sorted(draft.effects, key=lambda place: -len(draft.effects[place])))
        return draft

    def unseparated(self) -> tuple[int, int] | None:
        """Two states that seem to have the same marking. If there are none, all markings differ."""
        return self._twins(self._prints)

    def _choose_reads(self, transition: Transition, without: Place | None) -> tuple[list[Place], StateSet]:
        self._run.spend(4 + 6 * self.set_work)
        if not (whole := self.gap(transition, (), without)) or self._pure:
            return [], whole
        places = self.effects if transition.loops else self._wide
        self._run.spend(2 + 0.6 * self.set_work * len(places))
        sources, changed = transition.sources, self.changes[transition]
        readable = [p for p in places if p.marked & sources == sources and p is not without and p not in changed]
        if left := _narrowed(whole, readable):
            return readable, left
        reads, gap = [], whole
        while gap:
            self._run.spend(2 + 3 * self.set_work * len(readable))
            reads.append(min(readable, key=lambda place: (gap & place.marked).bit_count()))
            gap &= reads[-1].marked
        for place in reads[:-1]:
            if not _narrowed(whole, others := [other for other in reads if other is not place]):
                reads = others
        # The greedy choice may be worse than what it read before.
        old = [place for place in self.reads.get(transition, ()) if place is not without]
        return (old if len(old) < len(reads) and not _narrowed(whole, old) else reads), 0

    def _share(self, place: Place) -> Numbers:
        self._run.spend(12 + 0.002 * len(place.tokens))
        share: Numbers = place.tokens.astype(np.uint64) * self._tags[place]
        return share

    def _twins(self, prints: Numbers) -> tuple[int, int] | None:
        self._run.spend(8 + 0.012 * len(prints))
        ordered = np.sort(prints)
        if not len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
            return None
        state, other = np.flatnonzero(prints == repeated[0])[:2].tolist()
        return state, other


def _narrowed(states: StateSet, places: Iterable[Place]) -> StateSet:
    for place in places:
        states &= place.marked
    return states
