"""Guesses at the split, from fine to coarse, and the first drafts that come of them."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from random import Random

import numpy as np

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Drafting

from .completion import Completion
from .diamonds import events
from .drafts import Draft
from .effects import merged_by_effects
from .grouping import Grouping
from .places import finest_split
from .safe_merges import SafeMerges

DRAFTS, EFFECTS, UNIONS = "drafts", "effects", "unions"


class Guesses:
    def __init__(self, lts: LTS, target: Target, run: Run) -> None:
        self._lts, self._run, self._tuning = lts, run, run.tuned(Drafting)
        self.scale = 1 + len(lts.source) / self._tuning.edges_that_double_work
        """The factor for all budgets of drafting."""
        self.target = for_drafts(target)
        self.events = finest_split(lts, target.pure)
        with run.budget(self.scale * self._tuning.events_work):
            self.events = events(lts, run)
        run.log("%d edges make %d events", len(lts.source), len(self.events))
        self.by_effects: list[Grouping] = []

    def drafts(self) -> Iterator[Draft]:
        """The likeliest first."""
        run, tuning = self._run, self._tuning
        if not run.uses(DRAFTS):
            return
        end, fewest = run.work + self.scale * tuning.drafts_work, len(self._lts.source)
        if run.uses(UNIONS) and self._has_long_paths and (draft := self._united()):
            fewest = len(draft.changes)
            yield draft
        for guess in self._in_order():
            for may_merge in (False, True):
                draft, completion = None, self._completion(guess, may_merge, None)
                with run.budget(min(self.scale * tuning.draft_work, end - run.work)):
                    draft = completion.draft(tuning.hopeless_factor * fewest)
                run.log("a guess of %d transitions gives %s", len(guess), draft or "no draft")
                if draft:
                    fewest = min(fewest, len(draft.changes))
                    yield draft
                if not completion.could_merge or run.work >= end:
                    break
            if run.work >= end:
                return

    @property
    def is_sequential(self) -> bool:
        return 2 * len(self.events) > len(self._lts.source)

    @property
    def _has_long_paths(self) -> bool:
        is_large = (
            len(self.events) > self._tuning.united_above and len(self._lts.states) <= self._tuning.most_states_united
        )
        return self.is_sequential and is_large

    def _united(self) -> Draft | None:
        run, work = self._run, self._tuning.unions_work
        with run.stage(UNIONS):
            merges = SafeMerges(self._lts, run)
            with run.budget(work):
                merges.run(self.events)
            with run.budget(work):
                return self._completion(merges.grouping(), False, None).draft(inf, merges.tokens())
        return None

    def varied(self, draft: Draft, random: Random) -> Draft | None:
        """A draft with new places, for a split that differs a little."""
        guess = (self._with_one_split if random.random() < 0.5 else self._with_other_labels)(draft, random)
        completion = self._completion(guess, random.random() < 0.5, random)
        return completion.draft(max(len(guess), self._tuning.hopeless_factor * len(draft.changes)))

    def _with_other_labels(self, draft: Draft, random: Random) -> Grouping:
        """A few labels are split as in some guess."""
        lts, grouping = self._lts, draft.grouping
        other = random.choice([self.events, *self.by_effects, Grouping.unsplit(lts)])
        labels = random.choices(grouping.label.tolist(), k=random.choice((0, 1, 1, 2, 4, len(grouping))))
        return Grouping(lts, np.where(np.isin(lts.label, labels), ~other.of_edge, grouping.of_edge)).deterministic()

    def _with_one_split(self, draft: Draft, random: Random) -> Grouping:
        """A transition with many arcs may be two. Then some place near it tells their edges apart."""
        weights = [(len(draft.around([t])) ** 3 + 1) * (len(t.edges) > 1) + 1e-9 for t in draft.changes]
        (transition,) = random.choices(list(draft.changes), weights)
        near = draft.around(t for place in draft.around([transition]) for t in draft.effects[place])
        dividing = [place for place in near if place.marked & transition.sources and not place.covers(transition)]
        if not dividing:
            return draft.grouping
        marked = random.choice(dividing).tokens[self._lts.source[transition.edges]] > 0
        return draft.grouping.refined(np.isin(np.arange(len(self._lts.source)), transition.edges[marked]))

    def _completion(self, guess: Grouping, may_merge: bool, random: Random | None) -> Completion:
        finer = [other for other in (*reversed(self.by_effects), self.events) if len(other) > len(guess)]
        return Completion(guess, finer, self.target, self._run, may_merge=may_merge, random=random)

    def _in_order(self) -> Iterator[Grouping]:
        run, tuning = self._run, self._tuning
        are_few = len(self.events) <= tuning.few_events
        if are_few:
            yield self.events
        if run.uses(EFFECTS):
            with run.stage(EFFECTS), run.budget(self.scale * tuning.effects_work):
                for guess in merged_by_effects(self.events, run):
                    if len(guess) < len(self.by_effects[-1] if self.by_effects else self.events):
                        self.by_effects.append(guess)
        # One wrong merge costs more than a few that are missing, so of the coarse guesses the finest goes first.
        # The very last has taken every merge that keeps the states apart, and is the least likely of them.
        likely, last = self.by_effects[:-1], self.by_effects[-1:]
        coarse = [guess for guess in likely if len(guess) <= tuning.coarse_factor * len(likely[-1])]
        yield from coarse
        if not are_few:
            yield self.events
        yield from last
        yield from (guess for guess in reversed(likely) if guess not in coarse)
        yield Grouping.unsplit(self._lts).deterministic()


def for_drafts(target: Target) -> Target:
    """Where weights are free, a draft is multiplied afterwards to start with a multiple."""
    plain = replace(target.without_class, plain=True)
    if target.is_plain or (target.bound or target.marking_multiple) < target.marking_multiple:
        return plain
    return replace(plain, marking_multiple=1, bound=target.bound and target.bound // target.marking_multiple)
