"""What report.js needs to play the token game, and to follow it in the LTS."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from pyasp_bridge.formats.net_builder import arcs_by_transition
from pyasp_bridge.graphs.reachability import explore
from pyasp_bridge.graphs.reshaping.bisimulation import bisimulation_classes
from pyasp_bridge.graphs.reshaping.building import is_deterministic
from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.lts import LTS, NumberedStates
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import Result

from .diagram import Diagram
from .diagrams.net import boxes
from .geometry import MOST_DOTS, TOKEN_RADIUS, token_offsets
from .text import visible

# An edge adds about ten bytes to the page.
MOST_EDGES = 500_000


def net_data(net: Net, result: Result | None) -> dict[str, Any]:
    """Transitions are in the order of their cells in the picture. Counts are text, since they may be of any size."""
    takes, puts = arcs_by_transition(net)
    names = [name for box in boxes(net) for name in box]
    labels = [net.labels.get(name, name) for name in names]
    lts = followed_lts(result)
    events = {label: event for event, label in enumerate(lts.labels if lts else ())}
    transitions = [
        {
            "label": visible(label),
            "event": events.get(label, -1),
            "takes": [(place, str(weight)) for place, weight in takes[name]],
            "puts": [(place, str(weight)) for place, weight in puts[name]],
        }
        for name, label in zip(names, labels, strict=True)
    ]
    data = {
        "places": [{"name": visible(place.name), "tokens": str(place.tokens)} for place in net.places],
        "transitions": transitions,
        "dots": [[(at.real, at.imag) for at in token_offsets(tokens)] for tokens in range(MOST_DOTS + 1)],
        "dotRadius": TOKEN_RADIUS,
    }
    if lts and result and result.up_to != "language" and not is_deterministic(lts):
        # A result that was put together by hand may have a net that is unbounded or far too large.
        with suppress(InputError, UndecidedError):
            return data | {"branching": _branching(net, names, lts)}
    return data


def followed_lts(result: Result | None) -> LTS | None:
    return result.lts if result and result.net and result.lts and len(result.lts.source) <= MOST_EDGES else None


def lts_data(lts: LTS, hidden: tuple[str, ...], picture: Diagram) -> dict[str, Any]:
    drawn = {node.text: index for index, node in enumerate(picture.nodes) if node.style.shape == "round"}
    return {
        "states": [visible(state) for state in lts.states],
        "initial": int(lts.initial),
        "moves": _moves(lts, lts.label),
        "hidden": [event for event, label in enumerate(lts.labels) if label in hidden],
        "nodes": {state: drawn[name] for state, name in enumerate(lts.states) if name in drawn},
    }


def _branching(net: Net, names: list[str], lts: LTS) -> dict[str, Any]:
    """Where a label leads to several states, the right ones are those that are bisimilar to the marking."""
    graph = explore(replace(net, labels={}), Limits(states=MOST_EDGES, edges=MOST_EDGES))
    position = {name: index for index, name in enumerate(names)}
    events = {label: event for event, label in enumerate(dict.fromkeys([*lts.labels, *names, *net.labels.values()]))}
    transition_of = np.array([position[name] for name in graph.labels], int)
    event_of = np.array([events[net.labels.get(name, name)] for name in graph.labels], int)
    states = len(lts.states)
    both = LTS(
        NumberedStates(range(states + len(graph.states))),
        events,
        np.concatenate([lts.source, graph.source + states]),
        np.concatenate([lts.label, event_of[graph.label]]),
        np.concatenate([lts.target, graph.target + states]),
    )
    classes = bisimulation_classes(both).tolist()
    return {
        "initial": int(graph.initial),
        "moves": _moves(graph, transition_of[graph.label]),
        "classOfState": classes[:states],
        "classOfMarking": classes[states:],
    }


def _moves(lts: LTS, labels: Any) -> list[list[int]]:
    """For each state a label, a target, a label, and so on."""
    moves: list[list[int]] = [[] for _ in lts.states]
    for source, label, target in zip(lts.source.tolist(), labels.tolist(), lts.target.tolist(), strict=True):
        moves[source] += label, target
    return moves
