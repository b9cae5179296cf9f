"""Changes to a draft that keep it a solution: merge two transitions, divide a place, or renew one.

Take two paths x1 -a-> y1 and x2 -a-> y2, with a place for each state. Merging the two a spoils all four places, as each
is changed by one a only. Sums of two in which the differences cancel take over: x1 + x2 and y1 + y2 say how far the
path has got, and x1 + y1 and x2 + y2 which one it is. That pays where the paths go on alike.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import combinations, product
from math import gcd
from random import Random

import numpy as np

from pyasp_bridge.graphs.state_sets import StateSet, first_member, members
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Drafting

from .counts import MOST_TOKENS
from .drafts import Draft, Effect, Place, Transition
from .growth import grown

Term = tuple[int, Place, Effect]
"""A factor and a place."""


class Candidate:
    """A sum of multiples of places. Its arcs are known at once, and its tokens when they are asked for."""

    def __init__(self, *terms: Term) -> None:
        self._terms, total = terms, dict[Transition, int]()
        for factor, _, effect in terms:
            for transition, change in effect.items():
                total[transition] = total.get(transition, 0) + factor * change
        self.effect = {transition: change for transition, change in total.items() if change}

    @property
    def is_plain(self) -> bool:
        return bool(self.effect) and max(map(abs, self.effect.values())) == 1

    @cached_property
    def place(self) -> Place:
        return Place(reduce(np.add, (place.tokens * factor for factor, place, _ in self._terms)))


class Reworker:
    """Each change works on the draft given, and says whether that is a solution again. If not, it is to be dropped."""

    def __init__(self, target: Target, run: Run, random: Random) -> None:
        self._target, self._run, self._random, self._tuning = target, run, random, run.tuned(Drafting)
        self.touched: list[Transition] = []
        """The transitions of the places that the last change added."""

    def merge(self, draft: Draft, one: Transition, other: Transition, *, may_grow: bool = False) -> bool:
        merged = Transition(draft.lts, np.concatenate((one.edges, other.edges)))
        candidates = self._sums_for(draft, one, other, merged)
        needy = draft.merge(one, other, merged)
        return self._mend(draft, [merged, *needy], candidates, may_grow=may_grow)

    def _sums_for(self, draft: Draft, one: Transition, other: Transition, merged: Transition) -> list[Candidate]:
        """Of two places whose differences between the transitions cancel, or that each are read by one of them."""
        mine, theirs = draft.changes[one], draft.changes[other]
        difference = {place: mine.get(place, 0) - theirs.get(place, 0) for place in draft.around((one, other))}
        effect = {
            place: {merged if t is one else t: change for t, change in draft.effects[place].items() if t is not other}
            for place in difference
        }
        sums: list[tuple[int, Place, int, Place]] = []
        for p, q in combinations(self._some([p for p in difference if difference[p]], self._tuning.summands), 2):
            divisor = gcd(difference[p], difference[q])
            m, n = difference[q] // divisor, -difference[p] // divisor
            # A sum of both as they are, or else a difference either way round.
            sums += [(abs(m), p, abs(n), q)] if m * n > 0 else [(m, p, n, q), (-m, p, -n, q)]
        read_by_one, read_by_other = (
            [place for place in draft.reads.get(t, ()) if not (difference[place] or place.covers(merged))]
            for t in (one, other)
        )
        sums += [(1, p, 1, q) for p, q in product(read_by_one, read_by_other)]
        self._run.spend(40 + 5 * len(difference) + 6 * len(sums))
        return [Candidate((m, p, effect[p]), (n, q, effect[q])) for m, p, n, q in sums]

    def renew(self, draft: Draft, place: Place) -> bool:
        """Put other places in its stead: its sums with its neighbours, differences, or what grows anew."""
        random, effects = self._random, draft.effects
        near = [other for other in draft.around([*effects[place], *draft.consumers(place)]) if other is not place]
        own = place, effects[place]
        candidates = [Candidate((-1, *own))]
        for other in self._some(near, 4):
            for mine, theirs in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                candidates.append(Candidate((mine, *own), (theirs, other, effects[other])))
        self._run.spend(20 + 6 * len(candidates))
        gone = [place, *self._some(near, random.choice((0, 0, 1, 2)))]
        needy = [transition for old in gone for transition in draft.remove(old)]
        return self._mend(draft, needy, candidates if random.random() < 0.8 else [], may_grow=True)

    def divide(self, draft: Draft, place: Place, by: StateSet) -> bool:
        """Make two places of it, for its tokens in these states and elsewhere. That may split transitions."""
        inside = np.zeros(len(place.tokens), dtype=np.int16)
        inside[members(by)] = 1
        parts = place.tokens * inside, place.tokens * (1 - inside)
        needy, added = draft.remove(place), []
        for tokens in parts:
            if (pieces := self.admit(draft, new := Place(tokens))) is None:
                return False
            needy += pieces
            added.append(new)
        return self._mend(
            draft,
            [t for t in needy if t in draft.changes],
            [],
            added,
            may_grow=self._random.random() < self._tuning.changes_with_growth,
        )

    def united(self, draft: Draft) -> Draft:
        """With one place for two, wherever the tokens of each are harmless to the consumers of the other."""
        kept: dict[Place, StateSet] = {}
        for place in self._random.sample(list(draft.effects), len(draft.effects)):
            barred = draft.must_be_empty(place)
            self._run.spend(2 * draft.set_work * len(kept))
            for other in [p for p, theirs in kept.items() if not (p.marked & barred or place.marked & theirs)]:
                total = Candidate((1, place, draft.effects[place]), (1, other, draft.effects[other]))
                if total.is_plain and (smaller := self._replaced(draft, (place, other), total)):
                    del kept[other]
                    draft, place = smaller, total.place
                    break
            kept[place] = draft.must_be_empty(place)
        return draft

    def _replaced(self, draft: Draft, places: Sequence[Place], candidate: Candidate) -> Draft | None:
        """A copy, if that is a smaller solution."""
        other = draft.copy()
        needy = [transition for place in places for transition in other.remove(place)]
        other.add(candidate.place, candidate.effect)
        is_solution = self._allows(other, candidate.place) and not (any(map(other.guard, needy)) or other.unseparated())
        return other if is_solution and other.size < draft.size else None

    def admit(self, draft: Draft, place: Place) -> list[Transition] | None:
        """Add any count, and split the transitions that change it unevenly. The pieces, or None if it is refused."""
        lts, grouping = draft.lts, draft.grouping
        self._run.spend(60 + 0.02 * len(lts.source))
        change = place.tokens.take(lts.target) - place.tokens.take(lts.source)
        if np.abs(change).max() > 1 or not self._allows(draft, place):
            return None
        transitions, firsts, pieces = list(draft.changes), change[grouping.first], list[Transition]()
        uneven = grouping.uneven(change)
        firsts[uneven] = 0
        effect = {transitions[group]: int(firsts[group]) for group in firsts.nonzero()[0].tolist()}
        for whole in (transitions[group] for group in uneven.tolist()):
            along = change[whole.edges]
            parts = {Transition(lts, whole.edges[along == by]): by for by in np.unique(along).tolist()}
            self._run.spend(60)
            draft.regroup((whole,), list(parts))
            effect |= {part: by for part, by in parts.items() if by}
            pieces += parts
        draft.add(place, effect)
        return pieces

    def _mend(
        self,
        draft: Draft,
        needy: Iterable[Transition],
        candidates: Sequence[Candidate],
        added: Sequence[Place] = (),
        *,
        may_grow: bool,
    ) -> bool:
        """Add places until these transitions fire where they should and all states differ, and drop what is spare."""
        needy, candidates = list(dict.fromkeys(needy)), [c for c in candidates if c.is_plain]
        self._run.spend((14 + 0.002 * len(draft.lts.states)) * len(candidates))
        candidates = [c for c in candidates if self._allows(draft, c.place)]
        added = [*added, *self._take_useful(draft, needy, candidates)]
        most = len(added) + may_grow * self._tuning.places_grown_a_change
        for transition in needy:
            while gap := draft.guard(transition):
                if len(added) == most or not (place := self._grow(draft, transition, first_member(gap))):
                    return False
                added.append(place)
        while pair := draft.unseparated():
            if not (parting := [c for c in candidates if c.place.tokens[pair[0]] != c.place.tokens[pair[1]]]):
                return False
            cheapest = min(parting, key=lambda candidate: len(candidate.effect))
            draft.add(cheapest.place, cheapest.effect)
            added.append(cheapest.place)
        self.touched = list(dict.fromkeys([*(t for place in added for t in draft.effects[place]), *needy]))
        self._prune_around(draft, needy, added)
        return True

    def _prune_around(self, draft: Draft, needy: Sequence[Transition], added: Sequence[Place]) -> None:
        """A new place may make others spare that have a consumer in common with it."""
        readers = [t for t in draft.reads if t not in needy and any(place.covers(t) for place in added)]
        for transition in readers:
            draft.guard(transition)
        drains = [t for place in added for t, change in draft.effects[place].items() if change < 0]
        inputs = (place for t in (*needy, *drains, *readers) for place in draft.inputs(t))
        dearness = {place: len(draft.effects[place]) * (1 + self._random.random()) for place in (*added, *inputs)}
        draft.prune(sorted(dearness, key=dearness.__getitem__, reverse=True))

    def _take_useful(self, draft: Draft, needy: Sequence[Transition], candidates: Sequence[Candidate]) -> list[Place]:
        """Add the candidate that closes the most of the gaps for its arcs, as long as one closes anything."""
        gaps = {t: gap for t in needy if (gap := draft.gap(t, draft.reads.get(t, ())))}
        self._run.spend((0.3 + draft.set_work) * len(gaps) * len(candidates))
        serves = {
            c: [t for t in gaps if c.effect.get(t, 0) <= -self._target.pure and c.place.covers(t)] for c in candidates
        }
        added: list[Place] = []
        while True:
            best, most = None, 0.0
            for candidate, transitions in serves.items():
                self._run.spend(0.5 + 4 * draft.set_work * len(transitions))
                gain, cost = 0.0, 1 + len(candidate.effect)
                for t in transitions:
                    if gaps[t] and (share := 1 - (gaps[t] & candidate.place.marked).bit_count() / gaps[t].bit_count()):
                        gain, cost = gain + share, cost + 2 * (t not in candidate.effect)
                if gain and (worth := gain / cost * (1 + 0.3 * self._random.random())) > most:
                    best, most = candidate, worth
            if best is None:
                return added
            draft.add(best.place, best.effect)
            added.append(best.place)
            for transition in serves.pop(best):
                gaps[transition] &= best.place.marked

    def _grow(self, draft: Draft, transition: Transition, state: int) -> Place | None:
        """Add a safe place that disables the transition in the state."""
        lts, edges = draft.lts, transition.edges
        outside = np.append(lts.target[edges], state) if self._target.pure else np.array([state])
        tokens = grown(draft.grouping, lts.source[edges], outside, self._run, self._random)
        return place if tokens is not None and self.admit(draft, place := Place(tokens)) is not None else None

    def _allows(self, draft: Draft, place: Place) -> bool:
        target = self._target
        is_multiple = place.tokens[draft.lts.initial] % target.marking_multiple == 0
        return bool(place.marked) and is_multiple and place.fullest <= (target.bound or MOST_TOKENS)

    def _some(self, places: Sequence[Place], most: int) -> Sequence[Place]:
        return places if len(places) <= most else self._random.sample(places, most)
