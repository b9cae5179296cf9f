"""Make a draft cheaper by local search: first by merges in a fixed order, then by random changes.

A merge often costs an arc or two, and pays only together with the merges next to it. So these are tried at once, like
the teeth of a zip. Random changes may also raise the cost a little, and ever less as the work runs out.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from random import Random

from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Drafting

from .drafts import Draft, Transition
from .grouping import Grouping
from .reworking import Reworker


class Annealing:
    """The cost is the size, and `premium` more for each transition. `best` is always one that the class `admits`."""

    def __init__(
        self,
        draft: Draft,
        target: Target,
        run: Run,
        random: Random,
        *,
        premium: int = 0,
        admits: Callable[[Draft], bool] = lambda _: True,
    ) -> None:
        self.best = self._current = draft
        self._run, self._random, self._premium, self._admits = run, random, premium, admits
        self._reworker, self._tuning = Reworker(target, run, random), run.tuned(Drafting)

    def merge_within(self, guess: Grouping, most_growth: float) -> None:
        """Merge transitions that the guess has in one group, where each merge adds at most this much to the size."""
        group_of, kept = guess.of_edge.tolist(), defaultdict[int, list[Transition]](list)
        for transition in list(self._current.changes):
            if transition not in (draft := self._current).changes:
                continue
            earlier = kept[group_of[transition.edges[0]]]
            for partner in self._likeliest(draft, transition, earlier[-self._tuning.partners_ranked :]):
                if self._take(merged := self._zipped(transition, partner, most_growth), most_growth):
                    assert merged is not None
                    fresh = [t for t in merged.changes if t not in draft.changes]
                    for new in fresh:
                        kept[group_of[new.edges[0]]].append(new)
                    earlier[:] = [t for t in earlier if t in merged.changes]
                    break
            else:
                earlier.append(transition)

    def anneal(self, work: float) -> None:
        random, (hot, cold), start = self._random, self._tuning.temperatures, self._run.work
        with self._run.budget(work):
            while self._current.effects:
                temperature = hot + (cold - hot) * (self._run.work - start) / work
                allowance = -temperature * math.log(1 - random.random())
                change = random.choices((self._some_merge, self._some_renewal, self._some_division), (4, 3, 3))[0]
                if (changed := change(allowance)) and self._cost(changed) <= self._cost(self._current) + allowance:
                    self._take(changed, math.inf)

    def _cost(self, draft: Draft) -> int:
        return draft.size + self._premium * len(draft.changes)

    def _take(self, draft: Draft | None, most_growth: float) -> bool:
        if draft is None or draft.size > self._current.size + most_growth or not self._admits(draft):
            return False
        self._current = draft
        self.best = min(self.best, draft, key=self._cost)
        return True

    def _some_merge(self, allowance: float) -> Draft | None:
        draft, random = self._current, self._random
        self._run.spend(10 + 0.08 * len(draft.changes))
        transition = random.choice(list(draft.changes))
        others = [t for t in draft.changes if t.label == transition.label]
        partners = self._likeliest(draft, transition, random.sample(others, min(4, len(others))))
        return self._zipped(transition, partners[0], allowance + self._premium) if partners else None

    def _some_renewal(self, _: float) -> Draft | None:
        draft = self._current.copy()
        return draft if self._reworker.renew(draft, self._random.choice(list(draft.effects))) else None

    def _some_division(self, _: float) -> Draft | None:
        draft = self._current.copy()
        place = self._random.choice(list(draft.effects))
        transitions = [*draft.effects[place], *draft.consumers(place)]
        sets = [other.marked for other in draft.around(transitions)]
        sets += (states for t in transitions for states in (t.sources, t.targets))
        dividing = [states for states in sets if states & place.marked not in (0, place.marked)]
        return draft if dividing and self._reworker.divide(draft, place, self._random.choice(dividing)) else None

    def _zipped(self, one: Transition, other: Transition, most_growth: float) -> Draft | None:
        """The cheapest draft on the way of this merge and of those that it invites."""
        reworker, tuning, draft = self._reworker, self._tuning, self._current.copy()
        if not reworker.merge(draft, one, other, may_grow=self._random.random() < tuning.changes_with_growth):
            return None
        cheapest, touched = draft, reworker.touched
        while draft.size <= self._current.size + most_growth + tuning.zip_debt:
            for pair in self._likeliest_pairs(draft, touched):
                further = draft.copy()
                if reworker.merge(further, *pair) and further.size <= draft.size + tuning.zip_step:
                    draft = further
                    break
            else:
                break
            touched = [t for t in dict.fromkeys(reworker.touched + touched) if t in draft.changes]
            cheapest = min(draft, cheapest, key=self._cost)
        return cheapest

    def _likeliest(self, draft: Draft, transition: Transition, others: Iterable[Transition]) -> list[Transition]:
        pairs = [(transition, other) for other in others if other in draft.changes and transition.may_join(other)]
        return [other for _, other in self._ranked(draft, pairs)]

    def _likeliest_pairs(self, draft: Draft, transitions: list[Transition]) -> list[tuple[Transition, Transition]]:
        few = transitions[: self._tuning.zip_width]
        self._run.spend(0.1 * len(few) ** 2)
        return self._ranked(draft, [(a, b) for index, a in enumerate(few) for b in few[:index] if a.may_join(b)])

    def _ranked(self, draft: Draft, pairs: list[tuple[Transition, Transition]]) -> list[tuple[Transition, Transition]]:
        """The few that change the places most alike."""

        def unlikeness(pair: tuple[Transition, Transition]) -> float:
            mine, theirs = (draft.changes[transition].items() for transition in pair)
            same, all_changes = len(mine & theirs), len(mine) + len(theirs)
            return 0.02 * (all_changes - 2 * same) - same / (1 + all_changes - same) + 0.1 * self._random.random()

        self._run.spend(5 + 3 * len(pairs))
        return sorted(pairs, key=unlikeness)[: self._tuning.partners_tried]
