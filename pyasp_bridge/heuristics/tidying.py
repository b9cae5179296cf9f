"""Turn a solution into one that a person wants to read: no spare place, small weights, no needless side condition.

Say that p alone disables a in state 1, and q alone disables b in state 2. That is their *duty*. A linear program looks
for one place that does both, with arcs no heavier than theirs. It replaces them if all states stay apart and the class
file agrees. One place is replaced by a lighter one in the same way.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations, permutations
from math import inf
from typing import TYPE_CHECKING

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.tuning import search as tuning
from pyasp_bridge.regions.conditions import AtMost, Condition
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.regions.systems import Weights, system_work
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.search import Proposer

from .needs import many_labels
from .sharing import share_out_places
from .solution import Duty, Solution

if TYPE_CHECKING:
    from .lean_program import LeanProgram

Group = tuple[Region, ...]


class Tidying(Proposer):
    name = "tidying"

    def improved(self, regions: list[Region]) -> list[Region]:
        tidier = Tidier(self.question, self.finder, regions)
        with suppress(UndecidedError):
            tidier.run()
        return tidier.regions


class Tidier:
    """`regions` is a solution at every moment, so a limit can stop the work anywhere."""

    STEPS = SHARING, LIGHTENING, MERGING = "sharing", "lightening", "merging"
    """Those that can be switched off by name."""

    def __init__(self, question: Question, finder: RegionFinder, regions: Sequence[Region]) -> None:
        self._question, self._finder, self._spec, self._run = question, finder, question.spec, question.run
        self._solution, self._tuning = Solution(question, regions), question.run.tuned(tuning.Tidying)
        self._tried: set[Hashable] = set()
        self._work_in_vain = {1: 0.0, 2: 0.0}
        """Since the last success, by the number of places that were to be replaced."""
        program = system_work(self._spec)
        self._patience, self._work_for_loops = self._tuning.patience * program, inf
        if many_labels(question):
            program *= min(1.0, self._tuning.quick_labels / max(1, self._spec.label_count)) ** 2
            self._patience = self._tuning.patience_if_lean * program
            self._work_for_loops = self._tuning.for_lean_loops * program
        self._heaviest, self._is_intricate = 1, False

    @property
    def regions(self) -> list[Region]:
        return list(self._solution)

    def run(self) -> None:
        run, solution = self._run, self._solution
        solution.prune(run.with_time_limit(run.remaining() + self._tuning.grace_seconds) if run.is_set else run)
        # A net that has side conditions or weights anyway may get more of them, if that saves a place.
        self._heaviest = max((region.heaviest for region in solution), default=1)
        self._is_intricate = solution.saturates and (self._heaviest > 1 or any(region.loops for region in solution))
        if solution.saturates and not self._is_intricate:
            self._share_out_if_worth_it()
        while step := self._improve():
            self._solution.prune(run)
            run.log("%d places after %s", len(self.regions), step)

    def _improve(self) -> str:
        """The name of what helped, if anything did. The cheaper steps come first."""
        if self._is_intricate and self._may_share() and share_out_places(self._solution, self._finder, with_loops=True):
            return self.SHARING
        replacing = {self.LIGHTENING: self._lighten_places, self.MERGING: self._merge_places}
        if helped := [name for name, step in replacing.items() if self._run.uses(name) and step()]:
            return " and ".join(helped)
        dropped = [region for region in self._solution if region.loops and self._drop_side_condition(region)]
        return "dropping side conditions" if dropped else ""

    def _may_share(self) -> bool:
        return self._run.uses(self.SHARING) and len(self.regions) <= self._tuning.most_to_share

    def _share_out_if_worth_it(self) -> None:
        """Without side conditions. Where postsets cross, lean places may stand for pairs of a model's own places."""
        if not (self._may_share() and self._solution.crossing()):
            return
        trial = Solution(self._question, self.regions)
        while share_out_places(trial, self._finder, with_loops=False):
            pass
        if len(list(trial)) <= self._tuning.worth_sharing * len(self.regions):
            self._solution = trial

    def _lighten_places(self) -> bool:
        lightened = False
        for region in self._solution:
            if region.heaviest > 1:
                lightened |= self._attempt((region,))
            elif region.loops and self._work_for_loops > 0:
                before = self._run.work
                lightened |= self._attempt((region,))
                self._work_for_loops -= self._run.work - before
        return lightened

    def _merge_places(self) -> bool:
        solution, regions, merged = self._solution, self.regions, False
        index = {region: number for number, region in enumerate(regions)}
        groups = [regions] if len(regions) <= self._tuning.few_places else solution.presets.values()
        pairs = {pair for group in groups for pair in combinations(sorted(map(index.__getitem__, group)), 2)}
        duties = {number: solution.duty([regions[number]]) for number in set().union(*pairs)}
        # Places with the same consumers are the likeliest to merge.
        for first, second in sorted(pairs, key=lambda pair: (_unlikeness(*(regions[at] for at in pair)), pair)):
            pair, one, other = (regions[first], regions[second]), duties[first], duties[second]
            if self._most_weight(pair) == 1 and (one.empty & other.marked or other.empty & one.marked):
                continue
            if pair[0] in solution and pair[1] in solution:
                merged |= self._attempt(pair)
        return merged

    def _most_weight(self, group: Group) -> int:
        """What an arc of a place may weigh that replaces the group."""
        heaviest = max(region.heaviest for region in group)
        return 2 * self._heaviest if len(group) > 1 and self._is_intricate and self._heaviest > 1 else heaviest

    def _attempt(self, group: Group) -> bool:
        attempt = tuple((region.initial, (*region.consume.items(),), (*region.produce.items(),)) for region in group)
        if attempt in self._tried or self._work_in_vain[len(group)] >= self._patience:
            return False
        self._tried.add(attempt)
        self._run.check()
        duty, most = self._solution.duty(group), self._most_weight(group)
        if most == 1 and duty.empty & duty.marked:
            return False
        before = self._run.work
        if len(group) > 1 and self._is_intricate and duty.disabled:
            lean = self._lean.serving(duty.disabled, most)
            done = bool(lean and self._finder.keeps_side_conditions(lean) and self._solution.exchange(group, [lean]))
        else:
            done = self._replace(group, duty)
        spent = self._run.work - before
        self._work_in_vain[len(group)] = 0 if done else self._work_in_vain[len(group)] + spent
        return done

    @cached_property
    def _lean(self) -> "LeanProgram":
        from .lean_program import LeanProgram

        return LeanProgram(self._spec, self._run)

    def _replace(self, group: Group, duty: Duty) -> bool:
        """Look for one region that does the work of the group, with arcs no heavier than it has."""
        heaviest, loops = max(region.heaviest for region in group), sum(len(region.loops) for region in group)
        weight, tokens = (sum(region.size[part] for region in group) for part in (0, 1))
        consumers = frozenset(label for region in group for label in region.consume)
        request = Request(tuple(self._order_within(group, consumers)), consumers)
        if heaviest > 1 and not duty.empty & duty.marked:
            # A plain place is better than a weighted one even if it has more arcs.
            plain_request = request if self._question.arcs_matter else Request(())
            plain = self._light(group, plain_request, duty, Weights(1, 2 * self._spec.label_count))
            if plain and (len(group) == 1 or len(plain.loops) <= loops) and self._solution.exchange(group, [plain]):
                return True
        region = self._light(group, request, duty, Weights(heaviest, weight))
        if not region or (len(region.loops) > loops if len(group) > 1 else region.size >= (weight, tokens)):
            return False
        return self._solution.exchange(group, [region])

    def _light(self, group: Group, request: Request, duty: Duty, weights: Weights) -> Region | None:
        """One that also tells those states apart that the group did."""
        while region := self._finder.find_light(request, duty.disabled, weights):
            if not (problem := self._solution.unseparated_after(group, [region])):
                return region
            request = Request((*request.conditions, problem), request.consumers)
        return None

    def _order_within(self, group: Group, consumers: frozenset[int]) -> list[Condition]:
        """Keeping the order of the weights makes it likely that a new place fits the class as the old ones did."""
        if not self._question.arcs_matter:
            return []
        return [
            AtMost(a, b)
            for a, b in permutations(sorted(consumers), 2)
            if all(region.consume.get(a, 0) <= region.consume.get(b, 0) for region in group)
        ]

    def _drop_side_condition(self, region: Region) -> bool:
        needed = self._solution.duty([region]).disabled
        for lighter in self._with_fewer_side_conditions(region):
            self._run.check()
            suffices = all(t in lighter.consume and not states & lighter.allows(t) for t, states in needed.items())
            if (
                suffices
                and self._finder.keeps_side_conditions(lighter)
                and self._solution.exchange([region], [lighter])
            ):
                return True
        return False

    def _with_fewer_side_conditions(self, region: Region) -> Iterator[Region]:
        """All side conditions are tried together too, since equal presets may allow nothing less."""
        looped, runs_empty = region.loops, region.filling.holding(1) != self._spec.all_states
        overlap = {label: min(region.consume[label], region.produce[label]) for label in looped}
        cuts = [overlap, dict.fromkeys(looped, 1), *({label: n} for label in looped for n in (overlap[label], 1))]
        for cut in dict.fromkeys(tuple(cut.items()) for cut in cuts if cut):
            lighter = region.taking({label: region.consume[label] - amount for label, amount in cut})
            spare = 0 if runs_empty else self._spare_tokens(lighter)
            initial = (region.initial[0] - spare,)
            yield region_of(self._spec, initial, lighter.consume, lighter.produce) if spare else lighter

    def _spare_tokens(self, region: Region) -> int:
        tokens, sources_of = region.tokens, self._spec.sources_of
        beyond = (int(tokens[s].min()) - weight for t, weight in region.consume.items() if len(s := sources_of(t)))
        spare = min([int(tokens.min()), *beyond])
        return spare - spare % self._question.target.marking_multiple


def _unlikeness(first: Region, second: Region) -> int:
    return len(first.consume.keys() ^ second.consume.keys())
