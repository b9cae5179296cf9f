"""Places and nets that can be read off the LTS, with no linear program.

In 0 -a-> 1 -b-> 2 and 1 -c-> 3, the label a enables b, and both b and c disable it. So the *obvious* place for b is
filled by a and emptied by b and c. It is a region if every cycle leaves its tokens as they were.
"""

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.state_sets import set_of
from pyasp_bridge.models.tuning.search import Proposing
from pyasp_bridge.regions.conditions import Disabled, Problem
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.synthesis.problems import unsolved_problems
from pyasp_bridge.synthesis.question import Unsolvable
from pyasp_bridge.synthesis.search import Proposer, Search

from .needs import constrained_arcs, many_labels, shipped_theory


class ObviousPlaces(Proposer):
    name = "obvious places"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._last: tuple[int, Region | None] = (-1, None)

    def place(self, problem: Problem, request: Request) -> Region | None:
        if not isinstance(problem, Disabled):
            return None
        if self._last[0] != problem.label:
            self._last = problem.label, obvious_place(self.question.spec, problem.label)
        return self._last[1]


class ObviousNet(Proposer):
    """Mostly obvious places, with no regard to the class. Many real nets are in their class as they come."""

    name = "obvious net"
    needs = (many_labels, constrained_arcs, shipped_theory)

    def answer(self) -> list[Region] | None:
        regions: list[Region] = []
        exceptions = self.question.run.tuned(Proposing).exceptions
        for problem in unsolved_problems(self.question.spec, regions):
            found = self.search.place_for(problem)
            if isinstance(found, Unsolvable):
                return None
            exceptions -= not isinstance(found.proposer, ObviousPlaces)
            if exceptions < 0:
                return None
            regions.append(found.region)
        return regions


class StateMachine(Proposer):
    """An LTS in which each label has one edge is a state machine itself, with a place for each state."""

    name = "state machine"
    needs = (lambda question: question.may_need_places and not (question.is_restricted or question.theory.rule_files),)

    def answer(self) -> list[Region] | None:
        spec, lts = self.question.spec, self.question.spec.lts
        if not spec.is_rooted or sorted(lts.label[: spec.label_count + 1]) != [*range(spec.label_count)]:
            return None
        regions = []
        for state in range(spec.state_count):
            takes, puts = (dict.fromkeys(lts.label[end == state].tolist(), 1) for end in (lts.source, lts.target))
            regions.append(region_of(spec, (int(state == lts.initial),), takes, puts))
        return regions if all(map(self.finder.keeps_side_conditions, regions)) else None


def obvious_place(spec: Specification, label: int) -> Region | None:
    """The region that is filled by whatever enables the label and emptied by whatever disables it, if there is one."""
    if not spec.fixes_enabling:
        return None
    enabling = spec.enabling
    consume = dict.fromkeys([label, *enabling.disables.before(label)], 1)
    produce = dict.fromkeys(enabling.enables.before(label), 1)
    if enabling.self_loop[label]:
        produce[label] = 1
    if spec.is_rooted and _marks(spec, label):
        return region_of(spec, (spec.enabled(label) >> spec.lts.initial & 1,), consume, produce, marks=label)
    empty = region_of(spec, (0,), consume, produce)
    if not spec.keeps_cycles(empty.filling.effect):
        return None
    lacking = max(1 - int(empty.tokens.take(spec.sources_of(consumer)).min(initial=1)) for consumer in consume)
    return region_of(spec, (lacking,), consume, produce) if lacking else empty


def _marks(spec: Specification, label: int) -> bool:
    """Whether each label that ever enables or disables this one always does. Then no token need be counted."""
    inside, enabling = spec.enabled(label), spec.enabling
    # The place loses a token to the label, which is wrong if that runs in circles among its own states.
    if not (enabling.self_loop[label] or enabling.disables[label, label]):
        return False
    for others, entering in ((enabling.disables.before(label), False), (enabling.enables.before(label), True)):
        for other in others:
            sources = spec.enabled(other)
            if sources & inside != (0 if entering else sources):
                return False
            targets = set_of(spec.targets_of(other), spec.state_count)
            if targets & inside != (targets if entering else 0):
                return False
    return True
