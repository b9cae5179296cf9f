"""An exact search for nets with few labels, which shares its work among the many questions about one instance.

The search of synthesis grounds programs for each question, which is most of its time on so small an input. This one
takes at most one candidate for each postset, until every problem is solved. The class file says what fits.
Plain regions are all listed. A weighted postset gets a linear program only when a choice rests on it.

Take 0 -a-> 1, 0 -b-> 2. To disable b in 1 a place must be emptied by a and feed b, so it has the postset {a, b}. One
such place solves all that is left but telling 1 from 2, which a place without consumers does. In efc the two fit
together. In cf the first fits nowhere, so no candidate is left for its problem, and there is no net.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache, partial

from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.workbench import PostsetSearchLimits
from pyasp_bridge.regions.conditions import Condition, Exceeds, Overlap
from pyasp_bridge.regions.finder import RegionFinder
from pyasp_bridge.workbench.instances.instance import Instance

from .candidates import Candidate, Problems, SmallPlace, WeightedCandidates, plain_candidates
from .postsets import Compatibility, postsets_meeting


class TooHardError(Exception):
    """The question is better left to the search of synthesis."""


class PostsetSearch:
    def __init__(self, instance: Instance, separate_states: bool) -> None:
        self._problems = Problems(instance, separate_states)
        self._plain = cache(partial(plain_candidates, self._problems))
        self._weighted = cache(partial(WeightedCandidates, self._problems))

    def has_plain_region(self, target: Target, conditions: Collection[Condition]) -> bool:
        places, meets = self._problems.plain_places(target.pure, target.bound), self._problems.meets
        return any(all(meets(place, condition) for condition in conditions) for place in places)

    def places(
        self,
        target: Target,
        conditions: Collection[Condition],
        fitting: Compatibility,
        finder: Callable[[], RegionFinder],
        run: Run,
    ) -> list[SmallPlace] | None:
        """Those of a net of the target whose presets meet the conditions, or None if there is no such net."""
        cover = _Cover(self._problems, conditions, target.is_plain, fitting, run)
        if target.is_plain:
            chosen = cover.among(self._plain(target.pure, target.bound))
        else:
            chosen = self._weighted_cover(cover, self._weighted(target.pure), finder)
        return None if chosen is None else list(_useful_places(chosen))

    def _weighted_cover(
        self, cover: "_Cover", weighted: WeightedCandidates, finder: Callable[[], RegionFinder]
    ) -> list[Candidate] | None:
        """Linear programs are spent only on postsets that would make a net, if they solve all that they may."""
        while (hoped_for := cover.among(weighted.at_best())) is not None:
            if (known := cover.among(weighted.as_known())) is not None:
                return known
            weighted.confirm([candidate.postset for candidate in hoped_for], finder())
        return None


class _Cover:
    """The backtracking for one question."""

    def __init__(
        self, problems: Problems, conditions: Collection[Condition], plain: bool, fitting: Compatibility, run: Run
    ) -> None:
        self._fitting, self._run, self._steps_left = fitting, run, run.tuned(PostsetSearchLimits).steps
        self._allowed_postsets, self._wanted = -1, problems.all
        # That some place meets a condition is one more problem. Each has its bit, and the postsets that solve it.
        self._demands: list[tuple[int, int]] = []
        for condition in conditions:
            postsets = postsets_meeting(condition, problems.labels, plain)
            if isinstance(condition, Overlap | Exceeds):
                problem = 1 << (problems.end + len(self._demands))
                self._demands.append((problem, postsets))
                self._wanted |= problem
            else:
                self._allowed_postsets &= postsets

    def among(self, candidates: list[Candidate]) -> list[Candidate] | None:
        """Some that fit together and solve every problem."""
        allowed = [candidate for candidate in candidates if candidate.is_among(self._allowed_postsets)]
        for problem, postsets in self._demands:
            allowed = [c._replace(solves=c.solves | problem) if c.is_among(postsets) else c for c in allowed]
        return self._completed(allowed, 0, self._wanted)

    def _completed(self, candidates: list[Candidate], chosen: int, unsolved: int) -> list[Candidate] | None:
        """Some of the candidates that fit beside the chosen places and each other, and solve what is unsolved."""
        self._run.check()
        if not unsolved:
            return []
        if not self._steps_left:
            raise TooHardError
        self._steps_left -= 1
        fitting = self._fitting.beside(chosen)
        left = [candidate for candidate in candidates if candidate.bit & fitting and candidate.solves & unsolved]
        problem = self._most_pressing(left, unsolved)
        for candidate in [candidate for candidate in left if candidate.solves & problem]:
            # Every net with this candidate is tried now, so the later branches do without it.
            left.remove(candidate)
            others = [other for other in left if other.postset != candidate.postset]
            rest = self._completed(others, chosen | candidate.bit, unsolved & ~candidate.solves)
            if rest is not None:
                return [candidate, *rest]
        return None

    def _most_pressing(self, candidates: list[Candidate], unsolved: int) -> int:
        """One that few candidates solve."""
        by_one = by_two = by_three = 0
        for candidate in candidates:
            by_three |= by_two & candidate.solves
            by_two |= by_one & candidate.solves
            by_one |= candidate.solves
        by_urgency = unsolved & ~by_one, unsolved & ~by_two, unsolved & ~by_three, unsolved
        problems = next(filter(None, by_urgency))
        # The highest bits are the conditions on presets, and the lowest the pairs of states, which are seldom hard.
        return 1 << (problems.bit_length() - 1)


def _useful_places(chosen: Iterable[Candidate]) -> Iterator[SmallPlace]:
    """The first place of each candidate, and the others that solve something more."""
    solved = 0
    for candidate in chosen:
        for place in candidate.places:
            if place is candidate.places[0] or place.solves & ~solved:
                solved |= place.solves
                yield place
