"""The exact search for regions that make a net of the class.

Most problems get their region one by one, from the likeliest consumers. The class file then judges the whole. Where
places clash, their problems become *hard*: the planner chooses the places of all hard problems together, and the
rest is done again around them. Each round adds a hard problem, so this ends, with a net or with a proof.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.regions.conditions import Condition, Disabled, Problem
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region

from .guess import obvious_place
from .problems import unsolved_problems
from .question import Failure, Misfit, Question, Unsolvable
from .saturation import has_many_labels

if TYPE_CHECKING:
    from pyasp_bridge.theory.membership import Violation

    from .offers import Offers

# Two places of one label are nested one way or the other, which the planner sees at once.
_LONG_CHAIN = 3


@dataclass(frozen=True)
class _Found:
    problem: Problem
    region: Region
    as_offered: bool


def find_regions(
    question: Question, finder: RegionFinder | None = None, hard: Iterable[Condition] = ()
) -> list[Region] | Failure:
    """`hard` may name problems that are expected to clash. Not for weighted wac, which has a module of its own."""
    finder = finder or question.new_finder()
    hard = list(hard)
    if not (question.arcs_matter or question.is_restricted):
        if has_many_labels(question.spec):
            from .shortcuts.lean_search import lean_regions

            return lean_regions(question, finder)
        found = _complete(finder, [], None)
        return found if isinstance(found, Unsolvable) else [item.region for item in found]
    is_as_shipped = not (question.is_restricted or question.theory.rule_files or question.target.is_custom or hard)
    if is_as_shipped and has_many_labels(question.spec) and (outcome := _by_shortcut(question, finder)):
        return outcome
    return _fitting_regions(question, finder, hard)


def _by_shortcut(question: Question, finder: RegionFinder) -> list[Region] | Failure | None:
    """With many labels, it pays to try whatever spares running the rules on all of them."""
    from .shortcuts.few_labels import refuted_on_few_labels
    from .shortcuts.lean_search import mostly_obvious_regions

    target = question.target
    question.run.stats.update({"hard problems": 0, "preset searches": 0})
    if target.name == "ac" and not target.locations:
        from .shortcuts.nesting import nested_regions

        return nested_regions(question, finder)
    if misfit := refuted_on_few_labels(question):
        return misfit
    regions = mostly_obvious_regions(question, finder)
    return regions if regions and not question.clashes(regions) else None


def _fitting_regions(question: Question, finder: RegionFinder, hard: list[Condition]) -> list[Region] | Failure:
    # Imported here because the unconstrained classes need no clingo.
    from .offers import Offers
    from .planner import Planner

    spec, planner = question.spec, Planner(question, finder)
    if question.place_limit is not None:
        # Problems that each called for a new place are the likeliest to show that fewer will not do.
        found = _complete(finder, [], None)
        if isinstance(found, Unsolvable):
            return found
        hard = list(dict.fromkeys([*hard, *(item.problem for item in found)]))
    chained: set[int] = set()
    while True:
        question.run.stats["hard problems"] = len(hard)
        if misfit := _chain_among(question, finder, hard, chained):
            return misfit
        plan = planner.plan(hard)
        if isinstance(plan, Misfit):
            return plan
        if question.place_limit is not None:
            problem = next(unsolved_problems(spec, plan.regions), None)
            if problem is None:
                return plan.regions
            hard.append(problem)
            continue
        found = _complete(finder, plan.regions, Offers(question, plan) if spec.fixes_enabling else None)
        if isinstance(found, Unsolvable):
            return found
        regions = [*plan.regions, *(item.region for item in found)]
        clashes = question.clashes(regions, plan.relations)
        if not clashes:
            return regions
        # At most doubling keeps the joint search small where a few hard problems settle the matter.
        hard += _culprits(clashes, found, len(plan.regions))[: max(2, len(hard))]


def _chain_among(question: Question, finder: RegionFinder, hard: list[Condition], tried: set[int]) -> Misfit | None:
    """The planner would try every order of many places of one label, where the narrowest alone settles the matter."""
    target = question.target
    if target.is_custom or not target.is_plain or "ac" not in target.within:
        return None
    for label, count in Counter(problem.label for problem in hard if isinstance(problem, Disabled)).items():
        if count >= _LONG_CHAIN and label not in tried:
            from .chains import broken_chain

            tried.add(label)
            if misfit := broken_chain(finder, label):
                return misfit
    return None


def _complete(finder: RegionFinder, planned: list[Region], offers: "Offers | None") -> list[_Found] | Unsolvable:
    regions, found = list(planned), []
    for problem in unsolved_problems(finder.spec, regions):
        finder.run.check()
        region = _offered_region(finder, problem, offers)
        outcome = region or finder.find(Request((problem,)))
        if isinstance(outcome, Refutation):
            return Unsolvable(problem, outcome)
        regions.append(outcome)
        found.append(_Found(problem, outcome, region is not None))
    return found


def _offered_region(finder: RegionFinder, problem: Problem, offers: "Offers | None") -> Region | None:
    shapes: Iterable[Request]
    if isinstance(problem, Disabled):
        likely = obvious_place(finder.spec, problem.label)
        shapes = offers.for_label(problem.label) if offers else [Request(())]
    else:
        # A place that nothing consumes from fits into almost every class.
        outcome = finder.find(Request((problem,), frozenset()))
        if isinstance(outcome, Region):
            return outcome
        outcome = finder.find(Request((problem,)))
        if isinstance(outcome, Refutation) or not offers:
            return None
        likely, shapes = outcome, offers.near(outcome)
    for shape in shapes:
        request = Request((problem, *shape.conditions), shape.consumers)
        if likely and finder.meets(likely, request):
            return likely
        if isinstance(outcome := finder.find(request), Region):
            return _leaner(finder, problem, request) or outcome
    return None


def _leaner(finder: RegionFinder, problem: Problem, request: Request) -> Region | None:
    """The lean place for the problem, with side conditions for the other consumers offered, if that fits the offer."""
    if not (isinstance(problem, Disabled) and request.consumers and has_many_labels(finder.spec)):
        return None
    if not (lean := finder.lean.solving(problem, plain=True)):
        return None
    looped = request.consumers.intersection(lean.filling.feeds).difference(lean.produce)
    candidates = lean, lean.taking(dict.fromkeys(looped, 1))
    return next((region for region in candidates if finder.meets(region, request)), None)


def _culprits(clashes: "list[Violation]", found: list[_Found], planned: int) -> list[Condition]:
    """The problems of the unplanned places that take part in a clash."""
    if not found:
        raise InternalError(f"planned places break their own class: {clashes[0]}")
    culprits: dict[Condition, None] = {}
    for clash in clashes:
        involved = (
            [found[place - planned] for place in clash.places if place >= planned]
            or [item for item in found if not item.region.consume.keys().isdisjoint(clash.transitions)]
            or found
        )
        culprits |= dict.fromkeys(item.problem for item in [i for i in involved if not i.as_offered] or involved)
    return list(culprits)
