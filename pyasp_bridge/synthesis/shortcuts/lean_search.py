"""The search where places need not fit together, so that each can be made to solve as many problems as possible."""

from pyasp_bridge.regions.conditions import Disabled, Problem
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.guess import obvious_place
from pyasp_bridge.synthesis.problems import unsolved_problems
from pyasp_bridge.synthesis.question import Question, Unsolvable
from pyasp_bridge.synthesis.saturation import saturated

# A net of obvious places is given up when more problems than this have none.
_FEW_EXCEPTIONS = 24


def lean_regions(question: Question, finder: RegionFinder) -> list[Region] | Unsolvable:
    regions: list[Region] = []
    for problem in unsolved_problems(question.spec, regions):
        question.run.check()
        outcome = _obvious(finder, problem) or _sought(finder, problem)
        if isinstance(outcome, Refutation):
            return Unsolvable(problem, outcome)
        regions.append(saturated(question, outcome))
    return regions


def mostly_obvious_regions(question: Question, finder: RegionFinder) -> list[Region] | None:
    """A solution with no regard to the class, if it is quickly had. Many real nets are in their class as they come."""
    regions: list[Region] = []
    exceptions = 0
    for problem in unsolved_problems(question.spec, regions):
        question.run.check()
        if not (region := _obvious(finder, problem)):
            exceptions += 1
            if exceptions > _FEW_EXCEPTIONS or isinstance(sought := _sought(finder, problem), Refutation):
                return None
            region = sought
        regions.append(region)
    return regions


def _obvious(finder: RegionFinder, problem: Problem) -> Region | None:
    region = obvious_place(finder.spec, problem.label) if isinstance(problem, Disabled) else None
    return region if region and finder.meets(region, Request((problem,))) else None


def _sought(finder: RegionFinder, problem: Problem) -> Region | Refutation:
    if isinstance(problem, Disabled):
        lean = finder.lean.solving(problem, plain=finder.target.is_plain)
        if lean and finder.keeps_side_conditions(lean):
            return lean
    elif isinstance(unconsumed := finder.find(Request((problem,), frozenset())), Region):
        return unconsumed
    return finder.find(Request((problem,)))
