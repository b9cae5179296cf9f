"""The search where postsets must be nested or disjoint, and nothing else is asked.

It starts from a plain net, most of whose places fit as they are. Say that the postsets {a, b} and {b, c} cross. The
first is kept, and the problems of the second are offered every postset that fits beside it: {c}, {b}, {a, b} and
{a, b, c}. Often the old place will do with a side condition for a. A problem that can take none becomes hard, and the
planner chooses the places of the hard problems together, as in the kernel.

A place that is planned for one state tends to get a postset that suits no other. So a problem is hard as a *bundle* at
first: all the states in which the plain net's place disabled the label. A failure on a bundle proves nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import TYPE_CHECKING

from pyasp_bridge.graphs.state_sets import StateSet, first_member
from pyasp_bridge.models.tuning.search import Proposing
from pyasp_bridge.regions.conditions import AtMost, Condition, Disabled, InWords, Problem, Produces
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.problems import unsolved_problems
from pyasp_bridge.synthesis.question import Misfit, Outcome
from pyasp_bridge.synthesis.search import Proposer, Search

from .chains import Chains, broken_chain
from .knots import choices, plain_net, planned, steady_planner
from .needs import many_labels, only_nested_postsets, shipped_theory
from .solution import Solution

if TYPE_CHECKING:
    from pyasp_bridge.synthesis.planner import Planner

Postset = frozenset[int]


class Nesting(Proposer):
    name = "nesting"
    needs = (many_labels, only_nested_postsets, shipped_theory)

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._programs_before = search.question.run.programs

    def answer(self) -> Outcome:
        if not isinstance(plain := self.search.once(plain_net), Solution):
            return plain
        if not (crossing := plain.crossing()):
            return list(plain)
        return _NestingSearch(self.search, list(plain), crossing, self._programs_before).outcome()


class _Family:
    """Postsets that are nested or disjoint."""

    def __init__(self, labels: int) -> None:
        self._everything = frozenset(range(labels))
        self._around: dict[int, set[Postset]] = defaultdict(set)

    def add(self, region: Region) -> None:
        postset = frozenset(region.consume)
        for label in postset:
            self._around[label].add(postset)

    def fitted(self, region: Region) -> Region | None:
        """The place with the fewest further side conditions that let it fit, if any do."""
        postset = set(region.consume)
        while crossed := [o for label in postset for o in self._around[label] if not (o <= postset or o >= postset)]:
            postset.update(*crossed)
        added = postset - region.consume.keys()
        if added and (not added.isdisjoint(region.produce) or not added.issubset(region.filling.feeds)):
            return None
        return region.taking(dict.fromkeys(added, 1)) if added else region

    def offers(self, problem: Problem) -> Iterator[Request]:
        """Every postset that fits lies within one of the family, and has all or none of each that lies below that."""
        if isinstance(problem, Disabled):
            # A place that is only read can be copied for other labels.
            yield Request((Produces(problem.label),), frozenset([problem.label]))
            outers = {frozenset([problem.label]), *self._around[problem.label]}
        else:
            outers = {frozenset()}.union(*self._around.values())
        for outer in sorted({*outers, self._everything}, key=lambda postset: (len(postset), sorted(postset))):
            widest = (max((o for o in self._around[label] if o < outer), key=len, default=()) for label in outer)
            rings = sorted(sorted(inner) for inner in set(widest) if len(inner) > 1)
            alike = (AtMost(a, b) for ring in rings for a, b in pairwise([*ring, ring[0]]))
            yield Request(tuple(alike), outer)


class _NestingSearch:
    def __init__(self, search: Search, plain: list[Region], crossing: list[Region], programs_before: int) -> None:
        self._question, self._finder, self._spec = search.question, search.finder, search.question.spec
        self._run, self._tuning = search.question.run, search.question.run.tuned(Proposing)
        self._unshared = [region for region in plain if len(region.consume) <= 1]
        whole_choices = choices(self._question)
        self._choices = [region for region in plain if frozenset(region.consume) in whole_choices]
        self._known: dict[int | None, list[Region]] = defaultdict(list)
        """The regions found so far: by consumer, and all of them under None."""
        for region in sorted(plain, key=lambda region: len(region.consume)):
            self._remember(region)
        self._rivals: dict[int, set[int]] = defaultdict(set)
        for region in crossing:
            for label in region.consume:
                self._rivals[label].update(region.consume)
        self._labels = list(range(self._spec.label_count))
        self._unchained = dict.fromkeys(sorted(self._rivals) if self._run.uses(Chains.name) else ())
        self._programs_before, self._programs_on_chains = programs_before, 0

    def outcome(self) -> list[Region] | Misfit:
        """Early choices may lead far astray, so the search starts afresh now and then."""
        planner = steady_planner(self._question, self._finder)
        random, most = Random(0), self._tuning.hard_before_restart
        while (outcome := self._attempt(planner, most)) is None:
            self._run.log("starting afresh, in another order of the labels")
            planner.forget_plan()
            random.shuffle(self._labels)
            most += most // 4
        return outcome

    def _attempt(self, planner: "Planner", most: int) -> list[Region] | Misfit | None:
        """A hard problem first stands for all that its place is expected to do, and only if that fails for itself."""
        hard: list[Condition] = []
        regions, failed = self._complete([], hard)
        while failed:
            if misfit := self._broken_chain(failed[0]):
                return misfit
            if len(hard) >= most:
                return None
            self._run.log("no postset fits; now hard: %s", InWords(self._spec.lts, failed))
            hard += failed
            while isinstance(plan := planned(planner, hard), Misfit):
                if (narrower := self._narrowed(hard, plan)) == hard:
                    # A cut about a bundle that has gone forbids nothing.
                    cuts = (cut for cut in plan.cuts if cut.blamed.isdisjoint(self._finder.bundles))
                    return replace(plan, cuts=tuple(cuts))
                hard = narrower
            regions, failed = self._complete(plan, hard)
        return regions

    def _broken_chain(self, hard: Problem) -> Misfit | None:
        """Looks at the label of this problem, and at as many others as keep that within its share of the programs."""
        run, unchained = self._run, self._unchained
        for label in [hard.label, *unchained] if isinstance(hard, Disabled) else [*unchained]:
            if label in unchained:
                del unchained[label]
                before = run.programs
                if misfit := broken_chain(self._finder, label):
                    return misfit
                self._programs_on_chains += run.programs - before
            if self._programs_on_chains > self._tuning.chain_share * (run.programs - self._programs_before):
                break
        return None

    def _narrowed(self, hard: list[Condition], misfit: Misfit) -> list[Condition]:
        """Each bundle that is to blame gives way to the one of its problems that the cuts use most."""
        bundles = self._finder.bundles
        open_bundles = bundles.keys() & set(hard)
        blamed = open_bundles.intersection(condition for cut in misfit.cuts for condition in cut.blamed) or open_bundles
        narrower: list[Condition] = []
        for problem in hard:
            if problem in blamed and isinstance(problem, Disabled):
                rows = (row for cut in misfit.cuts if problem in cut.blamed for row in sorted(cut.evidence))
                used = Counter(row.state for row in rows if isinstance(row, Disabled) and row.label == problem.label)
                within = (state for state, _ in used.most_common() if bundles[problem] >> state & 1)
                narrower.append(Disabled(next(within, first_member(bundles[problem])), problem.label))
            else:
                narrower.append(problem)
        return list(dict.fromkeys(narrower))

    def _complete(self, plan: list[Region], hard: list[Condition]) -> tuple[list[Region], list[Problem]]:
        """A solution, unless there are problems for which no place fits. The labels of hard problems come first."""
        family, regions = _Family(self._spec.label_count), [*plan, *self._unshared]
        for region in plan:
            family.add(region)
        # Some place must feed all of a choice anyway, so these bind the others least.
        for region in self._choices:
            if family.fitted(region) is region:
                regions.append(region)
                family.add(region)
        failed = list[Problem]()
        first = (problem.label for problem in reversed(hard) if isinstance(problem, Disabled))
        labels = dict.fromkeys([*first, *self._labels])
        for problem in unsolved_problems(self._spec, regions, labels, self._most_crowded):
            self._run.check()
            if not (fitting := self._known_place(problem, family)):
                bundle = self._bundle(problem, regions)
                if not (fitting := self._new_place(problem, bundle, family)):
                    failed.append(bundle)
                    if len(failed) == self._tuning.failures_a_round:
                        break
                    regions.append(next(self._solving(problem)))
                    continue
            regions.append(fitting)
            family.add(fitting)
        return regions, failed

    def _most_crowded(self, label: int, states: StateSet) -> StateSet:
        """A problem is hardest where many rivals are enabled, since its place can feed none of them."""
        for rival in sorted(self._rivals[label]):
            states = states & self._spec.enabled(rival) or states
        return states

    def _solving(self, problem: Problem) -> Iterator[Region]:
        known = self._known[problem.label if isinstance(problem, Disabled) else None]
        return (region for region in known if self._finder.meets(region, Request((problem,))))

    def _known_place(self, problem: Problem, family: _Family) -> Region | None:
        fitted = filter(None, map(family.fitted, self._solving(problem)))
        return next(filter(self._finder.keeps_side_conditions, fitted), None)

    def _bundle(self, problem: Problem, regions: list[Region]) -> Problem:
        """All that is left for the label of what a known place for the problem solves."""
        if not isinstance(problem, Disabled):
            return problem
        label = problem.label
        states = self._spec.must_disable(label) & ~next(self._solving(problem)).allows(label)
        for region in regions:
            if label in region.consume:
                states &= region.allows(label)
        return self._finder.bundle(label, states)

    def _new_place(self, problem: Problem, bundle: Problem, family: _Family) -> Region | None:
        """Each place binds those after it, so one for the whole bundle is preferred."""
        found = None
        for offer in family.offers(problem):
            single = self._finder.find(Request((problem, *offer.conditions), offer.consumers))
            if isinstance(single, Region):
                whole = self._finder.find(Request((bundle, *offer.conditions), offer.consumers))
                found = whole if isinstance(whole, Region) else found or single
                if found is whole or len(found.consume) <= 1:
                    break
        if found:
            self._remember(found)
            self._remember_readers(found)
        return found

    def _remember(self, region: Region) -> None:
        for label in (None, *region.consume):
            self._known[label].append(region)

    def _remember_readers(self, region: Region) -> None:
        """Other labels may read a copy of the place, which spares them a linear program."""
        unread = region.taking(dict.fromkeys(region.loops, 0))
        for label in region.filling.feeds:
            if label not in region.filling.effect and label not in region.consume:
                self._known[label].append(unread.taking({label: 1}))
