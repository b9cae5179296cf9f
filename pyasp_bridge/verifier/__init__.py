"""Check a net against an LTS and a class. It uses no solver, so no solver's mistake can reach it."""

from collections.abc import Collection, Mapping
from itertools import starmap

import numpy as np

from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.target import Target

from .behaviour import difference
from .differences import Difference
from .structure import malformation, target_fault


def fault(
    net: Net,
    lts: LTS,
    target: Target,
    up_to: str = "isomorphism",
    hidden: Collection[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    deadline: Deadline = NEVER,
) -> str | None:
    """Why the net does not solve the LTS in the target, or None if it does.

    Membership of a custom class is not judged here: its ASP file does that.
    """
    if cause := malformation(net):
        return cause
    found = target_fault(net, target) or difference_up_to(net, lts, target.bound, up_to, hidden, limits, deadline)
    return found.message if found else None


def difference_up_to(
    net: Net,
    lts: LTS,
    bound: int | None,
    up_to: str,
    hidden: Collection[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    deadline: Deadline = NEVER,
) -> Difference | None:
    """`up_to` is one of COMPARISONS. Raises UndecidedError at a limit."""
    if up_to == "isomorphism":
        return difference(net, lts, bound, limits, deadline)
    from .comparison import coarse_difference

    return coarse_difference(net, lts, bound, up_to, hidden, limits, deadline)


def matches_by_labels(graph: LTS, labels: Mapping[str, str], lts: LTS, up_to: str) -> bool:
    """Whether a net's reachability graph is evidently so related to the LTS, once its transitions have these labels.

    That spares a search for an isomorphism where the states still have their numbers. False proves nothing.
    """
    number = {label: index for index, label in enumerate(lts.labels)}
    renamed = np.array([number.get(labels.get(transition, transition), -1) for transition in graph.labels], dtype=int)
    if (renamed < 0).any():
        return False
    graph = LTS(graph.states, lts.labels, graph.source, renamed[graph.label], graph.target, graph.initial)
    columns = ((graph.source, lts.source), (graph.label, lts.label), (graph.target, lts.target))
    if (len(graph.states), graph.initial) == (len(lts.states), lts.initial) and all(starmap(np.array_equal, columns)):
        return True
    from .bisimilarity import Bisimilarity

    return up_to != "isomorphism" and bool(Bisimilarity(graph, lts, NEVER))
