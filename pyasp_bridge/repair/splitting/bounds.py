"""What holds of every net with an LTS's behaviour, whichever of its transitions share labels."""

from dataclasses import replace

import numpy as np

from pyasp_bridge.explanation.witnesses.witness import Witness
from pyasp_bridge.explanation.wording.phrases import Names
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.regions.conditions import Disabled
from pyasp_bridge.theory.selection import Theory

from .cuts import witness_check
from .grouping import Grouping


def least_transitions(lts: LTS, up_to: str) -> int:
    """For the minimal LTS of the relation. One transition leads from a marking to one marking, and back to one."""
    needed = np.ones(len(lts.labels), dtype=np.int64)
    labels = Grouping.unsplit(lts)
    if up_to == "bisimulation":
        np.maximum.at(needed, lts.label, labels.repeats(lts.source) + 1)
    elif up_to == "isomorphism":
        loops = lts.source == lts.target
        kinds = labels.refined(loops)
        has_loop = np.isin(lts.label, lts.label[loops])
        rank = np.maximum(kinds.repeats(lts.source), kinds.repeats(lts.target))
        np.maximum.at(needed, lts.label[~loops], (rank + 1 + has_loop)[~loops])
    return int(needed.sum())


def impure_loop(lts: LTS) -> str | None:
    """Why no pure net has a graph isomorphic to the LTS, if a self-loop shows that."""
    loops = np.flatnonzero(lts.source == lts.target)
    partial = loops[np.bincount(lts.label[loops])[lts.label[loops]] < len(lts.states)]
    if not len(partial):
        return None
    names, label = Names(lts), int(lts.label[partial[0]])
    lacking = np.setdiff1d(np.arange(len(lts.states)), lts.source[loops[lts.label[loops] == label]])
    return (
        f"in a pure net the transition of {names.edge(int(partial[0]))} has no arcs, so it loops in every state, "
        f"but {names.label(label)} does not loop in state {names.state(int(lacking[0]))}"
    )


def forbidden_conflict(lts: LTS, target: Target, theory: Theory, run: Run) -> str | None:
    """Two labels have two transitions in any bisimilar net. If one disables the other, the class may rule that out."""
    names, enabled = Names(lts), [set[int]() for _ in lts.states]
    for state, label in zip(lts.source.tolist(), lts.label.tolist(), strict=True):
        enabled[state].add(label)
    where = dict(target.location_of)
    tried: set[tuple[str | None, ...]] = set()
    for edge, (source, fired, end) in enumerate(
        zip(*(c.tolist() for c in (lts.source, lts.label, lts.target)), strict=True)
    ):
        for lost in sorted(enabled[source] - enabled[end] - {fired}):
            pair = lts.labels[fired], lts.labels[lost]
            if (kind := tuple(map(where.get, pair))) in tried or len(tried) >= run.tuned(Splitting).conflicts_asked:
                continue
            tried.add(kind)
            choice = LTS(["0", "1", "2"], pair, [0, 0], [0, 1], [1, 2])
            # The choice need not be at the start, where alone a marking multiple binds.
            check = witness_check(choice, replace(target, marking_multiple=1), theory, run)
            if check and check.core(Witness((0, 1), (Disabled(1, 1),))):
                return (
                    f"state {names.state(source)} enables {names.label(lost)}, and {names.edge(edge)} disables it. "
                    f"However the labels are split, one transition then disables another, which no {target} net allows"
                )
    return None
