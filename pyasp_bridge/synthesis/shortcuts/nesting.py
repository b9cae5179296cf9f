"""The search where postsets must be nested or disjoint, and nothing else is asked: asymmetric choice.

It starts from a plain net, most of whose places fit as they are. Every other problem is offered all postsets that
fit beside those so far. One that can take none becomes hard, and the planner chooses the places of the hard problems
together, as in search.py. So this module only proposes: the planner refutes, and the class file accepts.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from random import Random

from pyasp_bridge.graphs.state_sets import StateSet, first_member
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.regions.conditions import AtMost, Condition, Disabled, Problem, Produces
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.chains import broken_chain
from pyasp_bridge.synthesis.planner import Planner
from pyasp_bridge.synthesis.problems import unsolved_problems
from pyasp_bridge.synthesis.question import Failure, Misfit, Question
from pyasp_bridge.synthesis.solution import Solution
from pyasp_bridge.theory.derivation import NO_DERIVATION

from .knots import Knots
from .lean_search import lean_regions

Postset = frozenset[int]

# Several save rounds. But later ones often follow from the first, and would only burden the planner.
_FAILURES_A_ROUND = 3
# The search starts afresh at this many hard problems, and later at ever more, so that it stays exact.
_FIRST_MOST_HARD = 15


def nested_regions(question: Question, finder: RegionFinder) -> list[Region] | Failure:
    knots = Knots(finder)
    if misfit := _refuted(question, finder, knots):
        return misfit
    free = replace(question, target=question.target.without_class)
    if not isinstance(found := lean_regions(free, finder), list):
        return found
    plain = Solution(free, found)
    plain.prune(question.run)
    crossing = plain.crossing()
    for region in crossing:
        for label, states in plain.duty([region]).disabled.items():
            for other in region.consume.keys() - region.loops - {label}:
                knots.suspect((label, other), states)
    if crossing and (misfit := _refuted(question, finder, knots)):
        return misfit
    regions = (
        _NestingSearch(question, finder, list(plain), crossing, knots.choices()).run() if crossing else list(plain)
    )
    if isinstance(regions, list) and (clashes := question.clashes(regions)):
        raise InternalError(f"nested postsets break the class: {clashes[0]}")
    return regions


def _refuted(question: Question, finder: RegionFinder, knots: Knots) -> Misfit | None:
    if not (knot := knots.find()):
        return None
    planner = _planner(question, finder)
    planner.learn(knot.cuts)
    return outcome if isinstance(outcome := _plan(question, planner, knot.problems), Misfit) else None


def _planner(question: Question, finder: RegionFinder) -> Planner:
    """The rules conclude nothing about asymmetric choice, so they are spared the relations between labels."""
    return Planner(replace(question, spec=question.spec.without_problems()), finder, steady=True)


def _plan(question: Question, planner: Planner, hard: list[Condition]) -> list[Region] | Misfit:
    question.run.stats["hard problems"] = len(hard)
    plan = planner.plan(hard)
    return replace(plan, derivation=NO_DERIVATION) if isinstance(plan, Misfit) else plan.regions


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

    def shapes(self, problem: Problem) -> Iterator[Request]:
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
    def __init__(
        self,
        question: Question,
        finder: RegionFinder,
        plain: list[Region],
        crossing: list[Region],
        choices: set[Postset],
    ) -> None:
        self._question, self._finder, self._spec = question, finder, question.spec
        self._unshared = [region for region in plain if len(region.consume) <= 1]
        self._choices = [region for region in plain if frozenset(region.consume) in choices]
        self._known: dict[int | None, list[Region]] = defaultdict(list)
        """The regions found so far: by consumer, and all of them under None."""
        for region in sorted(plain, key=lambda region: len(region.consume)):
            self._remember(region)
        self._rivals: dict[int, set[int]] = defaultdict(set)
        for region in crossing:
            for label in region.consume:
                self._rivals[label].update(region.consume)
        self._labels = list(range(self._spec.label_count))
        self._unchained, self._spent_on_chains = dict.fromkeys(sorted(self._rivals)), 0

    def run(self) -> list[Region] | Misfit:
        """Early choices may lead far astray, so the search starts afresh now and then."""
        planner, random, most = _planner(self._question, self._finder), Random(0), _FIRST_MOST_HARD
        while (outcome := self._attempt(planner, most)) is None:
            planner.forget_plan()
            random.shuffle(self._labels)
            most += most // 4
        return outcome

    def _attempt(self, planner: Planner, most: int) -> list[Region] | Misfit | None:
        """A hard problem first stands for all that its place is expected to do, and only if that fails for itself."""
        hard: list[Condition] = []
        regions, failed = self._complete([], hard)
        while failed:
            if misfit := self._broken_chain(failed[0]):
                return misfit
            if len(hard) >= most:
                return None
            hard += failed
            while isinstance(planned := _plan(self._question, planner, hard), Misfit):
                if (narrower := self._narrowed(hard, planned)) == hard:
                    # A cut about a bundle that has gone forbids nothing.
                    cuts = (cut for cut in planned.cuts if cut.blamed.isdisjoint(self._finder.bundles))
                    return replace(planned, cuts=tuple(cuts))
                hard = narrower
            regions, failed = self._complete(planned, hard)
        return regions

    def _broken_chain(self, hard: Problem) -> Misfit | None:
        """Looks at the label of this problem, and at as many others as keep that the lesser part of all the work."""
        stats, unchained = self._question.run.stats, self._unchained
        for label in [hard.label, *unchained] if isinstance(hard, Disabled) else [*unchained]:
            if label in unchained:
                del unchained[label]
                before = stats["systems solved"]
                if misfit := broken_chain(self._finder, label):
                    return misfit
                self._spent_on_chains += stats["systems solved"] - before
            if 2 * self._spent_on_chains > stats["systems solved"]:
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

    def _complete(self, planned: list[Region], hard: list[Condition]) -> tuple[list[Region], list[Problem]]:
        """A solution, unless there are problems for which no place fits. The labels of hard problems come first."""
        family, regions = _Family(self._spec.label_count), [*planned, *self._unshared]
        for region in planned:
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
            self._question.run.check()
            if not (fitting := self._known_place(problem, family)):
                bundle = self._bundle(problem, regions)
                if not (fitting := self._new_place(problem, bundle, family)):
                    failed.append(bundle)
                    if len(failed) == _FAILURES_A_ROUND:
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
        for shape in family.shapes(problem):
            single = self._finder.find(Request((problem, *shape.conditions), shape.consumers))
            if isinstance(single, Region):
                whole = self._finder.find(Request((bundle, *shape.conditions), shape.consumers))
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
