"""Save a place by adding its token to others. It takes no linear program, only sets of states.

Let p, q and r be safe places of which no two are ever marked together. Put p + r for p and q + r for q, and drop r. A
label that took from r now takes from both sums, which are both marked just where r was. This is right if no consumer of
p or q depended on its place being empty in those states.
"""

from collections import Counter
from collections.abc import Iterator

from pyasp_bridge.graphs.state_sets import StateSet
from pyasp_bridge.regions.finder import RegionFinder
from pyasp_bridge.regions.region import Region, region_of

from .solution import Solution


def share_out_places(solution: Solution, finder: RegionFinder, *, with_loops: bool) -> bool:
    """Two safe places that are never marked together add up to a safe place. Whether any place was saved."""
    saved = False
    empty: dict[Region, StateSet] = {}
    for guest in sorted(filter(_is_safe, solution), key=lambda region: region.filling.holding(1).bit_count()):
        finder.run.check()
        if guest not in solution:
            continue
        hosts = _hosts_for(guest, solution, empty, with_loops)
        sums = [_added(finder, host, guest) for host in hosts]
        old = [guest, *hosts]
        if hosts and all(map(finder.keeps_side_conditions, sums)) and _do_duty(sums, solution.duty(old).disabled):
            saved |= solution.exchange(old, sums)
            for label in {label for region in old for label in region.consume}:
                for rival in solution.presets[label]:
                    empty.pop(rival, None)
    return saved


def _hosts_for(guest: Region, solution: Solution, empty: dict[Region, StateSet], with_loops: bool) -> list[Region]:
    """Few places of which, in each state where the guest must be empty, one is empty too. `empty` is a cache."""
    left, hosts = solution.duty([guest]).empty, []
    candidates = [host for host in _with_room(guest, solution, empty) if with_loops or not _are_adjacent(host, guest)]
    while left and candidates:
        host = min(candidates, key=lambda region: (left & region.filling.holding(1)).bit_count())
        if (remaining := left & host.filling.holding(1)) == left:
            break
        left = remaining
        hosts.append(host)
        candidates = [other for other in candidates if other is not host]
    return [] if left else hosts


def _with_room(guest: Region, solution: Solution, empty: dict[Region, StateSet]) -> Iterator[Region]:
    marked = guest.filling.holding(1)
    for host in solution:
        if host is not guest and not marked & host.filling.holding(1) and _is_safe(host):
            if host not in empty:
                empty[host] = solution.duty([host]).empty
            if not marked & empty[host]:
                yield host


def _are_adjacent(first: Region, second: Region) -> bool:
    return not (first.consume.keys().isdisjoint(second.produce) and second.consume.keys().isdisjoint(first.produce))


def _is_safe(region: Region) -> bool:
    return region.heaviest == 1 and not region.filling.holding(2)


def _added(finder: RegionFinder, first: Region, second: Region) -> Region:
    consume, produce = (
        Counter(first.consume) + Counter(second.consume),
        Counter(first.produce) + Counter(second.produce),
    )
    return region_of(finder.spec, (first.initial[0] + second.initial[0],), consume, produce)


def _do_duty(regions: list[Region], disabled: dict[int, StateSet]) -> bool:
    for label, states in disabled.items():
        for region in regions:
            if label in region.consume:
                states &= region.allows(label)
        if states:
            return False
    return all(region.heaviest == 1 for region in regions)
