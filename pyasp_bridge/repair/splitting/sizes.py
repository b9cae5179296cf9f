"""How large the net of some counts will be once it is tidied, estimated fast enough to steer a search."""

from math import inf

import numpy as np

from pyasp_bridge.graphs.state_sets import StateSet, set_where
from pyasp_bridge.models.run import Run

from .counts import Counts

# While the split is chosen, a place counts for as much as this many arcs.
_PLACE_COST = 2


def arcs_at_most(counts: Counts) -> int:
    """With every side condition that the places allow."""
    return int(np.count_nonzero(counts.effect) + np.count_nonzero((counts.takes > 0) & (counts.effect == 0)))


def tidy_size(counts: Counts, run: Run) -> float:
    """In arcs, after dropping each place, dearest first, that others can stand in for at no higher cost."""
    groups, places = counts.takes.nonzero()
    run.spend(200 + 40 * len(counts.grouping) + (25 + 0.01 * len(counts.tokens)) * len(groups))
    offers: list[dict[int, tuple[int, StateSet]]] = [{} for _ in range(len(counts.grouping))]
    for group, place in zip(groups.tolist(), places.tolist(), strict=True):
        takes, effect = int(counts.takes[group, place]), int(counts.effect[group, place])
        price = 0 if takes == -effect else 1 if effect else 2
        offers[group][place] = price, set_where(counts.tokens[:, place] >= takes)
    forbidden = [set_where(~counts.allow(group)) for group in range(len(offers))]
    guarding = [_guarding(*pair) for pair in zip(forbidden, offers, strict=True)]
    costs = (_PLACE_COST + np.ceil(np.log2(np.abs(counts.effect) + 1.0)).sum(axis=0)).tolist()
    for place in sorted(range(counts.places), key=lambda place: -costs[place]):
        rest = {g: {p: offer for p, offer in offers[g].items() if p != place} for g in groups[places == place].tolist()}
        after = {group: _guarding(forbidden[group], others) for group, others in rest.items()}
        # A place that guards nothing is there to tell states apart.
        if rest and sum(cost - guarding[group] for group, cost in after.items()) <= costs[place]:
            costs[place] = 0
            for group in rest:
                offers[group], guarding[group] = rest[group], after[group]
    return float(sum(costs) + sum(guarding))


def _guarding(states: StateSet, offers: dict[int, tuple[int, StateSet]]) -> float:
    """What it costs to disable a group in these states. Each offer has a price, and the states that it lets pass."""
    total = 0
    for price, allowed in offers.values():
        states &= states if price else allowed
    while states:
        price, allowed = min(offers.values(), key=lambda offer: (states & offer[1]).bit_count(), default=(0, states))
        if not states & ~allowed:
            return inf
        states, total = states & allowed, total + price
    return total
