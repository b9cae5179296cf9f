"""More than one solution: the one with the fewest places, and others with different presets."""

from collections.abc import Iterator
from dataclasses import replace

from pyasp_bridge.heuristics import solve
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.question import Question


def fewest_places(question: Question, regions: list[Region]) -> tuple[list[Region], bool]:
    """The smallest solution found before the deadline, and whether it is proved that none is smaller."""
    while regions:
        try:
            smaller = solve(replace(question, place_limit=len(regions) - 1))
        except UndecidedError:
            return regions, False
        if not isinstance(smaller, list):
            break
        regions = smaller
    return regions, True


def other_solutions(question: Question, first: list[Region]) -> Iterator[list[Region]]:
    """Solutions whose sets of postsets all differ. Each comes from banning a postset of an earlier one."""
    seen = {frozenset(_postsets(first))}
    tried: set[frozenset[frozenset[int]]] = set()
    queue = [(question.banned, first)]
    for banned, regions in queue:
        for postset in _postsets(regions):
            bans = (*banned, postset)
            if frozenset(bans) in tried:
                continue
            tried.add(frozenset(bans))
            other = solve(replace(question, banned=bans))
            if isinstance(other, list):
                queue.append((bans, other))
                if (structure := frozenset(_postsets(other))) not in seen:
                    seen.add(structure)
                    yield other


def _postsets(regions: list[Region]) -> list[frozenset[int]]:
    return list(dict.fromkeys(frozenset(region.consume) for region in regions if region.consume))
