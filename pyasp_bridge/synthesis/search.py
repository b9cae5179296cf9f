"""The exact search for regions that make a net of the class, and the interface through which heuristics help it.

Most problems get their region one by one. The class file then judges the whole. Where places clash, their problems
become *hard*: the planner chooses the places of all hard problems together, and the rest is done again around them.
Each round adds a hard problem, so this ends, with a net or with a proof.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar, cast

from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.regions.conditions import Condition, InWords, Problem
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region

from .problems import unsolved_problems
from .question import Misfit, Outcome, Question, Unsolvable

if TYPE_CHECKING:
    from pyasp_bridge.theory.membership import Violation

    from .planner import Plan

_Value = TypeVar("_Value")


class Proposer:
    """A heuristic. It overrides some of the five methods, and may give up in each: the search is complete without it.

    A place that it proposes is tested against its request, and a net against the class file. A failure must come from
    the finder, the planner or a rule.
    """

    name: ClassVar[str]
    needs: ClassVar[tuple[Callable[[Question], bool], ...]] = ()
    """It takes part only where all of these hold."""

    def __init__(self, search: "Search") -> None:
        self.search, self.question, self.finder = search, search.question, search.finder

    def answer(self) -> Outcome | None:
        """The whole answer, before the search begins."""
        return None

    def refutation(self, hard: Sequence[Condition]) -> Misfit | None:
        """A quicker end than the planner would come to."""
        return None

    def offers(self, problem: Problem, plan: "Plan | None") -> Iterable[Request]:
        """Requests for the place of the problem, whose regions are likely to fit beside those of the plan."""
        return ()

    def place(self, problem: Problem, request: Request) -> Region | None:
        """A region that may meet the request."""
        return None

    def improved(self, regions: list[Region]) -> list[Region]:
        """A better solution."""
        return regions


class Found(NamedTuple):
    problem: Problem
    region: Region
    proposer: Proposer | None
    """None for the finder."""
    is_unlikely: bool
    """Whether there were offers, and no region met one."""


class Search:
    """For any class but those that compare weights, which weighted_choice.py reduces to others."""

    def __init__(
        self, question: Question, kinds: Sequence[type[Proposer]] = (), finder: RegionFinder | None = None
    ) -> None:
        self.question, self.finder, self._run = question, finder or question.new_finder(), question.run
        self._kinds, self._kept = kinds, dict[Callable[[Search], Any], Any]()
        self._seconds: dict[str, float] = defaultdict(float)
        chosen = (kind for kind in kinds if self._run.uses(kind.name) and all(need(question) for need in kind.needs))
        self._proposers = [kind(self) for kind in chosen]

    @cached_property
    def without_class(self) -> "Search":
        """The search for a net of any structure."""
        question = Question(self.question.spec, self.question.target.without_class, run=self._run)
        return Search(question, self._kinds, self.finder)

    def once(self, compute: "Callable[[Search], _Value]") -> _Value:
        """What several proposers use is worked out for the first that asks."""
        if compute not in self._kept:
            self._kept[compute] = compute(self)
        return cast(_Value, self._kept[compute])

    def outcome(self, hard: Iterable[Condition] = ()) -> Outcome:
        """`hard` may name problems that are expected to clash."""
        question, hard = self.question, list(hard)
        self._run.log("heuristics: %s", ", ".join(proposer.name for proposer in self._proposers) or "none")
        # The planner would start on the demands of the class, though a problem may have no region at all.
        if question.may_need_places and not isinstance(free := self.without_class.outcome(), list):
            return free
        if not hard and (proposed := self._proposed_answer()) is not None:
            return proposed
        if question.arcs_matter or question.is_restricted:
            return self._by_planning(hard)
        found = self._completion()
        return found if isinstance(found, Unsolvable) else [item.region for item in found]

    def improved(self, regions: list[Region]) -> list[Region]:
        for proposer in self._offering("improved"):
            with self._run.stage(proposer.name):
                regions = proposer.improved(regions)
        return regions

    def place_for(self, problem: Problem, plan: "Plan | None" = None) -> Found | Unsolvable:
        """The place of one problem, with no regard to the others."""
        self._run.check()
        had_offers = False
        for proposer in self._proposers:
            for request in proposer.offers(problem, plan):
                had_offers = True
                if isinstance(found := self._meeting(problem, request), Found):
                    return found
        found = self._meeting(problem, Request((problem,)))
        return found._replace(is_unlikely=had_offers) if isinstance(found, Found) else Unsolvable(problem, found)

    def _meeting(self, problem: Problem, request: Request) -> Found | Refutation:
        for proposer in self._offering("place"):
            region = self._timed(proposer.name, proposer.place, problem, request)
            if region and self.finder.meets(region, request):
                self._run.stats[proposer.name] += 1
                return Found(problem, region, proposer, False)
        outcome = self._timed("exact regions", self.finder.find, request)
        return Found(problem, outcome, None, False) if isinstance(outcome, Region) else outcome

    def _proposed_answer(self) -> Outcome | None:
        for proposer in self._offering("answer"):
            self._run.log("%s ...", proposer.name)
            outcome = self._timed(proposer.name, proposer.answer)
            if isinstance(outcome, list) and self.question.clashes(outcome):
                outcome = None
            verdict = "nothing" if outcome is None else "a net" if isinstance(outcome, list) else "no net"
            self._run.log("%s: %s; %s", proposer.name, verdict, self._times())
            if outcome is not None:
                return outcome
        return None

    def _by_planning(self, hard: list[Condition]) -> Outcome:
        # Imported here because the unconstrained classes need no clingo.
        from .planner import Planner

        question, planner = self.question, Planner(self.question, self.finder)
        if question.place_limit is not None:
            # Problems that each called for a new place are the likeliest to show that fewer will not do.
            if isinstance(found := self._completion(), Unsolvable):
                return found
            hard = list(dict.fromkeys([*hard, *(item.problem for item in found)]))
        if question.may_need_places and not question.is_restricted:
            planner.postpone_demands()
        while True:
            for proposer in self._offering("refutation"):
                if misfit := self._timed(proposer.name, proposer.refutation, hard):
                    self._run.log("%s: no net; %s", proposer.name, self._times())
                    return misfit
            if isinstance(plan := planner.plan(hard), Misfit):
                return plan
            if question.place_limit is not None:
                if (problem := next(unsolved_problems(question.spec, plan.regions), None)) is None:
                    return plan.regions
                hard.append(problem)
                continue
            if isinstance(found := self._completion(plan), Unsolvable):
                return found
            regions = [*plan.regions, *(item.region for item in found)]
            if not (clashes := question.clashes(regions, plan.relations)):
                return regions
            unmet = {clash.term for clash in clashes}
            if not (clashes := [clash for clash in clashes if clash.term not in planner.postponed]):
                self._run.log("%d demands of the class go to the planner", len(unmet))
                planner.demand(unmet)
                continue
            # At most doubling keeps the joint search small where a few hard problems settle the matter.
            culprits = _culprits(clashes, found, len(plan.regions))[: max(2, len(hard))]
            self._run.log(
                "the class file objects to %s; now hard: %s", clashes[0].name, InWords(question.spec.lts, culprits)
            )
            hard += culprits

    def _completion(self, plan: "Plan | None" = None) -> list[Found] | Unsolvable:
        """A place for each problem that the plan leaves unsolved."""
        regions, found = list(plan.regions if plan else ()), []
        for problem in unsolved_problems(self.question.spec, regions):
            if isinstance(item := self.place_for(problem, plan), Unsolvable):
                return item
            regions.append(item.region)
            found.append(item)
        self._run.log("%d places, one by one; %s", len(found), self._times())
        return found

    def _offering(self, method: str) -> Iterator[Proposer]:
        return (p for p in self._proposers if getattr(type(p), method) is not getattr(Proposer, method))

    def _timed(self, name: str, call: Callable[..., _Value], *arguments: object) -> _Value:
        start = perf_counter()
        value = call(*arguments)
        self._seconds[name] += perf_counter() - start
        return value

    def _times(self) -> str:
        """Since they were last told."""
        told = ", ".join(f"{name} {seconds:.3f} s" for name, seconds in self._seconds.items())
        self._seconds.clear()
        return told or "no time"


def _culprits(clashes: "list[Violation]", found: list[Found], planned: int) -> list[Condition]:
    """The problems of the unplanned places that take part in a clash."""
    if not found:
        raise InternalError(f"planned places break their own class: {clashes[0]}")
    culprits: dict[Condition, None] = {}
    for clash in clashes:
        named = [found[place - planned] for place in clash.places if place >= planned]
        feeding = [item for item in found if not item.region.consume.keys().isdisjoint(clash.transitions)]
        involved = named or feeding or found
        unlikely = [item for item in involved if item.is_unlikely]
        culprits |= dict.fromkeys(item.problem for item in unlikely or involved)
    return list(culprits)
