"""Turn a solution into one that a person wants to read: no spare place, small weights, no needless side condition."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, permutations
from math import inf

from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.regions.conditions import AtMost, Condition
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.regions.systems import Budget

from .question import Question
from .saturation import has_many_labels
from .solution import Duty, Solution

Group = tuple[Region, ...]

# In a net up to this size any two places are tried for merging, and in a larger one those with a common consumer.
_FEW_PLACES = 8
# Sharing out takes time in the square of the places, so it is tried up to this many.
_SOME_PLACES = 1000
# A shared place is harder to read, so a simple net gets such places only if at most this part of all is then left.
_WORTH_SHARING = 2 / 3
# Merging and shrinking each end when so many linear programs in a row were in vain. Lean places leave less to gain.
_PATIENCE = 300
_PATIENCE_IF_LEAN = 80
# Their side conditions mostly save places, so no more than this many programs go into avoiding them.
_FOR_LEAN_LOOPS = 60
# With more labels than these a program takes longer, about by their square, and so fewer are allowed.
_QUICK_LABELS = 128
# Spare places are cheap to find and the worst blemish, so they are dropped for this long after the time limit.
_GRACE_SECONDS = 0.3


class Tidier:
    """`regions` is a solution at every moment, so a time limit can stop the work anywhere."""

    def __init__(self, question: Question, finder: RegionFinder, regions: Sequence[Region]) -> None:
        self._question, self._finder, self._spec = question, finder, question.spec
        self._solution = Solution(question, regions)
        self._tried: set[Hashable] = set()
        self._failures = {1: 0, 2: 0}
        """By the number of places that were to be replaced."""
        share = min(1.0, _QUICK_LABELS / max(1, self._spec.label_count)) ** 2
        is_lean = has_many_labels(self._spec)
        self._patience = share * _PATIENCE_IF_LEAN if is_lean else _PATIENCE
        self._for_loops = share * _FOR_LEAN_LOOPS if is_lean else inf
        self._heaviest, self._is_intricate = 1, False

    @property
    def regions(self) -> list[Region]:
        return list(self._solution)

    def run(self) -> None:
        deadline, solution = self._question.run, self._solution
        solution.prune(Deadline(deadline.remaining() + _GRACE_SECONDS) if deadline.is_set else NEVER)
        # A net that has side conditions or weights anyway may get more of them, if that saves a place.
        self._heaviest = max((region.heaviest for region in solution), default=1)
        self._is_intricate = solution.saturates and (self._heaviest > 1 or any(region.loops for region in solution))
        if solution.saturates and not self._is_intricate:
            self._share_out_if_worth_it()
        while self._share_out() or self._shrink_places() | self._merge_places() or self._drop_side_conditions():
            self._solution.prune(deadline)

    def _share_out(self) -> bool:
        if not self._is_intricate or len(self.regions) > _SOME_PLACES:
            return False
        from .shortcuts.sharing import share_out_places

        return share_out_places(self._solution, self._finder, with_loops=True)

    def _share_out_if_worth_it(self) -> None:
        """Without side conditions. Where postsets cross, lean places may stand for pairs of a model's own places."""
        if len(self.regions) > _SOME_PLACES or not self._solution.crossing():
            return
        from .shortcuts.sharing import share_out_places

        trial = Solution(self._question, self.regions)
        while share_out_places(trial, self._finder, with_loops=False):
            pass
        if len(list(trial)) <= _WORTH_SHARING * len(self.regions):
            self._solution = trial

    def _shrink_places(self) -> bool:
        stats, shrunk = self._question.run.stats, False
        for region in self._solution:
            if region.heaviest > 1:
                shrunk |= self._attempt((region,))
            elif region.loops and self._for_loops > 0:
                before = stats["systems solved"]
                shrunk |= self._attempt((region,))
                self._for_loops -= stats["systems solved"] - before
        return shrunk

    def _merge_places(self) -> bool:
        solution, regions, merged = self._solution, self.regions, False
        index = {region: number for number, region in enumerate(regions)}
        groups = [regions] if len(regions) <= _FEW_PLACES else solution.presets.values()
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
        if attempt in self._tried or self._failures[len(group)] >= self._patience:
            return False
        self._tried.add(attempt)
        self._question.run.check()
        duty, most = self._solution.duty(group), self._most_weight(group)
        if most == 1 and duty.empty & duty.marked:
            return False
        before = self._question.run.stats["systems solved"]
        if len(group) > 1 and self._is_intricate and duty.disabled:
            lean = self._finder.lean.serving(duty.disabled, most)
            done = bool(lean and self._finder.keeps_side_conditions(lean) and self._solution.exchange(group, [lean]))
        else:
            done = self._replace(group, duty)
        spent = self._question.run.stats["systems solved"] - before
        self._failures[len(group)] = 0 if done else self._failures[len(group)] + spent
        return done

    def _replace(self, group: Group, duty: Duty) -> bool:
        """Look for one region that does the work of the group, with arcs no heavier than it has."""
        heaviest, loops = max(region.heaviest for region in group), sum(len(region.loops) for region in group)
        weight, tokens = (sum(region.size[part] for region in group) for part in (0, 1))
        consumers = frozenset(label for region in group for label in region.consume)
        request = Request(tuple(self._order_within(group, consumers)), consumers)
        if heaviest > 1 and not duty.empty & duty.marked:
            # A plain place is better than a weighted one even if it has more arcs.
            plain_request = request if self._question.arcs_matter else Request(())
            plain = self._light(group, plain_request, duty, Budget(1, 2 * self._spec.label_count))
            if plain and (len(group) == 1 or len(plain.loops) <= loops) and self._solution.exchange(group, [plain]):
                return True
        region = self._light(group, request, duty, Budget(heaviest, weight))
        if not region or (len(region.loops) > loops if len(group) > 1 else region.size >= (weight, tokens)):
            return False
        return self._solution.exchange(group, [region])

    def _light(self, group: Group, request: Request, duty: Duty, budget: Budget) -> Region | None:
        """One that also tells those states apart that the group did."""
        while region := self._finder.find_light(request, duty.disabled, budget):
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

    def _drop_side_conditions(self) -> bool:
        return sum(self._drop_side_condition(region) for region in self._solution if region.loops) > 0

    def _drop_side_condition(self, region: Region) -> bool:
        needed = self._solution.duty([region]).disabled
        for lighter in self._with_fewer_side_conditions(region):
            self._question.run.check()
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
        return min([int(tokens.min()), *beyond])


def _unlikeness(first: Region, second: Region) -> int:
    return len(first.consume.keys() ^ second.consume.keys())
