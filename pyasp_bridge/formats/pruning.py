"""States that cannot be reached: dropping them, and finding the initial states that leave none."""

import numpy as np

from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.lts import LTS

from .context import Context, counted, shown


def reachable_part(lts: LTS, context: Context) -> LTS:
    """Labels that only the dropped part uses go with it."""
    kept = np.sort(breadth_first(lts).order)
    if len(kept) == len(lts.states):
        return lts
    context.warn(f"dropped {counted(len(lts.states) - len(kept), 'unreachable state')}")
    number = np.full(len(lts.states), -1)
    number[kept] = np.arange(len(kept))
    edges = number[lts.source] >= 0
    stays = np.ones(len(lts.labels), dtype=np.bool_)
    stays[lts.label] = False
    stays[lts.label[edges]] = True
    labels = [label for label, stay in zip(lts.labels, stays, strict=True) if stay]
    part = LTS(
        [lts.states[state] for state in kept.tolist()],
        labels,
        number[lts.source[edges]],
        (np.cumsum(stays) - 1)[lts.label[edges]],
        number[lts.target[edges]],
        int(number[lts.initial]),
        locations={label: lts.locations[label] for label in labels if label in lts.locations},
        signals=lts.signals,
    )
    part.is_language, part.silent = lts.is_language, lts.silent.intersection(labels)
    return part


def states_reaching_all(lts: LTS) -> list[int]:
    first_edge, targets = np.searchsorted(lts.source, np.arange(len(lts.states) + 1)).data, lts.target.data
    # If any state reaches all, so does the last one from which a search must start afresh.
    seen, last = bytearray(len(lts.states)), 0
    for root in range(len(lts.states)):
        if not seen[root]:
            seen[root], last, queue = True, root, [root]
            for state in queue:
                for target in targets[first_edge[state] : first_edge[state + 1]]:
                    if not seen[target]:
                        seen[target] = True
                        queue.append(target)
    if len(breadth_first(LTS(lts.states, lts.labels, lts.source, lts.label, lts.target, last)).order) < len(lts.states):
        return []
    return sorted(breadth_first(LTS(lts.states, lts.labels, lts.target, lts.label, lts.source, last)).order.tolist())


def warn_unless_all_reached(lts: LTS, initial: str, context: Context) -> None:
    """For an initial state that is only a convention. `initial` describes it."""
    if len(breadth_first(lts).order) < len(lts.states):
        better = states_reaching_all(lts)
        other = f", unlike {shown(lts.states[better[0]])}" if better else ""
        context.warn(f"{initial} is taken as initial but does not reach every state{other}; see --initial")
