"""What label splitting did."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from .explanation import Edge, Explanation
from .lts import LTS
from .net import Net


@dataclass(frozen=True)
class SplitLabel:
    """A label with several transitions."""

    label: str
    edges: Mapping[str, tuple[Edge, ...]]
    """For each of its transitions, the edges that went to it."""
    reason: Explanation | None
    """Why there is no net with one transition for it, the other labels split as they are. None at a limit."""

    def to_dict(self) -> dict[str, Any]:
        edges = {transition: [list(edge) for edge in own] for transition, own in self.edges.items()}
        return {"label": self.label, "edges": edges, "reason": self.reason and self.reason.to_dict()}


@dataclass(frozen=True)
class Split:
    """How many transitions the net has, and how many are proved to be needed."""

    transitions: int
    lower_bound: int
    labels: tuple[SplitLabel, ...] = ()
    """Filled in by `explain`."""

    @property
    def fewest(self) -> bool:
        return self.transitions == self.lower_bound

    def to_dict(self) -> dict[str, Any]:
        return {"transitions": self.transitions, "lower_bound": self.lower_bound, "fewest": self.fewest}


@dataclass(frozen=True)
class Size:
    """The parts of a net. A side condition is two arcs, and weights do not count."""

    places: int
    transitions: int
    arcs: int
    state_machine: int
    """The total for a place for each state and a transition for each edge, once the LTS is minimised as asked."""

    @classmethod
    def of(cls, net: Net, graph: LTS) -> "Size":
        nodes = len(net.places), len(net.transitions)
        return cls(*nodes, size_of(net) - sum(nodes), state_machine_size(graph))

    @property
    def total(self) -> int:
        return self.places + self.transitions + self.arcs

    def to_dict(self) -> dict[str, int]:
        return {"total": self.total, **asdict(self)}


def state_machine_size(lts: LTS) -> int:
    """Labels that never occur wait on one empty place."""
    idle = len(lts.labels) - len(set(lts.label.tolist()))
    return len(lts.states) + 3 * len(lts.source) + 2 * idle + bool(idle)


def size_of(net: Net) -> int:
    return len(net.transitions) + sum(1 + len(place.consume) + len(place.produce) for place in net.places)
