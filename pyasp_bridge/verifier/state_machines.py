"""A net with one token, which each transition moves or takes, is its own reachability graph."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

_NOWHERE = -1


def is_state_machine_of(net: Net, lts: LTS) -> bool:
    """Whether it is such a net, isomorphic to the LTS with its labels as transitions. False proves nothing."""
    if net.labels or net.transitions != lts.labels or sum(place.tokens for place in net.places) != 1:
        return False
    takes_from, puts_on = _ends(net, [p.consume for p in net.places]), _ends(net, [p.produce for p in net.places])
    if takes_from is None or puts_on is None or (takes_from == _NOWHERE).any():
        return False
    token = np.full(len(lts.states), _NOWHERE)
    token[lts.source], token[lts.target] = takes_from[lts.label], puts_on[lts.label]
    # The last entry is for the empty marking.
    consumers = np.bincount(takes_from, minlength=len(net.places) + 1)
    return bool(
        token[lts.initial] == next(index for index, place in enumerate(net.places) if place.tokens)
        and (token[lts.source] == takes_from[lts.label]).all()
        and (token[lts.target] == puts_on[lts.label]).all()
        and len(np.unique(token)) == len(breadth_first(lts).order) == len(lts.states)
        and (consumers[token] == np.bincount(lts.source, minlength=len(lts.states))).all()
    )


def _ends(net: Net, arcs: list[Mapping[str, int]]) -> NDArray[np.int64] | None:
    """For each transition its one place, or None if one has several or a weight."""
    ends = {transition: place for place, weights in enumerate(arcs) for transition in weights}
    if len(ends) < sum(map(len, arcs)) or any(weight != 1 for weights in arcs for weight in weights.values()):
        return None
    return np.array([ends.get(transition, _NOWHERE) for transition in net.transitions], dtype=np.int64)
