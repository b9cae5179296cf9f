"""An exact search for nets with few labels, which shares its work among the many questions about one instance.

The general search grounds programs for each question, which is most of its time on so small an input. This one
takes at most one candidate for each postset of place, until every problem is solved. The class file says what fits.
"""

from collections.abc import Callable, Collection

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Condition, Exceeds, Overlap
from pyasp_bridge.regions.finder import RegionFinder
from pyasp_bridge.workbench.instances.instance import Instance

from .candidates import Candidate, Problems, SmallPlace, WeightedCandidates, plain_candidates
from .postsets import Fits, postsets_meeting

_MOST_STEPS = 400


class TooHardError(Exception):
    """This search learns nothing from a dead end, so the general one is better at the rare hard question."""


class PostsetSearch:
    def __init__(self, instance: Instance, separate_states: bool) -> None:
        self._problems = Problems(instance, separate_states)
        self._plain: dict[tuple[bool, int | None], list[Candidate]] = {}
        self._weighted: dict[bool, WeightedCandidates] = {}

    def has_plain_region(self, target: Target, conditions: Collection[Condition]) -> bool:
        places, meets = self._problems.plain_places(target.pure, target.bound), self._problems.meets
        return any(all(meets(place, condition) for condition in conditions) for place in places)

    def places(
        self,
        target: Target,
        conditions: Collection[Condition],
        fits: Fits,
        finder: Callable[[], RegionFinder],
        deadline: Deadline,
    ) -> list[SmallPlace] | None:
        """Those of a net of the target whose presets meet the conditions, or None if there is no such net."""
        problems, allowed, needed, search = self._problems, -1, [], _Cover(fits, deadline)
        for condition in conditions:
            postsets = postsets_meeting(condition, problems.labels, target.is_plain)
            if isinstance(condition, Overlap | Exceeds):
                needed.append(postsets)
            else:
                allowed &= postsets

        def cover(candidates: list[Candidate]) -> list[Candidate] | None:
            # That some place meets a condition is one more problem.
            candidates = [candidate for candidate in candidates if allowed >> candidate.postset & 1]
            for number, postsets in enumerate(needed, problems.end):
                candidates = [
                    o._replace(solves=o.solves | 1 << number) if postsets >> o.postset & 1 else o for o in candidates
                ]
            return search.of(candidates, 0, problems.all | (1 << len(needed)) - 1 << problems.end)

        if target.is_plain:
            if (key := (target.pure, target.bound)) not in self._plain:
                self._plain[key] = plain_candidates(problems, *key)
            chosen = cover(self._plain[key])
            return None if chosen is None else _needed([candidate.places for candidate in chosen])
        if target.pure not in self._weighted:
            self._weighted[target.pure] = WeightedCandidates(problems, target.pure)
        weighted = self._weighted[target.pure]
        while (chosen := cover(weighted.candidates(hopeful=True))) is not None:
            if (known := cover(weighted.candidates(hopeful=False))) is not None:
                return _needed([candidate.places for candidate in known])
            weighted.confirm([candidate.postset for candidate in chosen], problems.all, finder())
        return None


class _Cover:
    def __init__(self, fits: Fits, deadline: Deadline) -> None:
        self._fits, self._deadline, self._steps = fits, deadline, 0
        # The problems at which branches have ended. Taking them first spares going through choices that do not matter.
        self._troubles: list[int] = []

    def of(self, candidates: list[Candidate], chosen: int, unsolved: int) -> list[Candidate] | None:
        """Some of the candidates that fit beside the chosen places and each other, and solve what is unsolved."""
        self._deadline.check()
        if not unsolved:
            return []
        if (steps := self._steps + 1) > _MOST_STEPS:
            raise TooHardError
        self._steps, fitting = steps, self._fits.beside(chosen)
        left = [candidate for candidate in candidates if candidate.bit & fitting and candidate.solves & unsolved]
        problem = self._most_pressing(left, unsolved)
        for candidate in [candidate for candidate in left if candidate.solves & problem]:
            # Every net with this candidate is tried now, so the later branches do without it.
            left.remove(candidate)
            rest = [other for other in left if other.postset != candidate.postset]
            if (more := self.of(rest, chosen | candidate.bit, unsolved & ~candidate.solves)) is not None:
                return [candidate, *more]
        self._troubles = [problem, *(other for other in self._troubles if other != problem)]
        return None

    def _most_pressing(self, candidates: list[Candidate], unsolved: int) -> int:
        once = twice = thrice = 0
        for solves, *_ in candidates:
            once, twice, thrice = once | solves, twice | once & solves, thrice | twice & solves
        trouble = next((problem for problem in self._troubles if problem & unsolved), 0)
        rarest = unsolved & ~once or unsolved & ~twice or trouble or unsolved & ~thrice or unsolved
        # The highest bits are the conditions on presets, and the lowest the pairs of states, which are seldom hard.
        return 1 << rarest.bit_length() - 1


def _needed(groups: list[tuple[SmallPlace, ...]]) -> list[SmallPlace]:
    """A place of each group, and the others that solve something more."""
    places, solved = [], 0
    for group in groups:
        for place in group:
            if place is group[0] or place.solves & ~solved:
                places.append(place)
                solved |= place.solves
    return places
