"""A small deterministic, reachable LTS as a table: cheap to make, to compare and to send to a worker."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, groupby, permutations, product
from string import ascii_lowercase
from typing import NamedTuple, Protocol, TypeVar

from pyasp_bridge.models.lts import LTS, NumberedStates

# Above every state, so that the least table has its edges first.
NO_EDGE = 1 << 30

_Part = TypeVar("_Part")
_Listed = TypeVar("_Listed")


class Spread(Protocol):
    """Like `map`, perhaps by several workers."""

    def __call__(self, task: Callable[[_Part], _Listed], parts: Iterable[_Part], /) -> Iterator[_Listed]: ...


class Instance(NamedTuple):
    """Every label occurs. States are numbered as a breadth-first search meets them."""

    labels: int
    table: tuple[int, ...]
    """At state * labels + label, the target of that edge."""
    state_names: tuple[str, ...] = ()
    label_names: tuple[str, ...] = ()

    @classmethod
    def of_lts(cls, lts: LTS) -> "Instance":
        """The LTS must be deterministic and reachable. It keeps its names."""
        width = len(lts.labels)
        table = [NO_EDGE] * (len(lts.states) * width)
        for slot, target in zip((lts.source * width + lts.label).tolist(), lts.target.tolist(), strict=True):
            table[slot] = target
        order, states = sorted(set(lts.label.tolist())), [lts.initial]
        renumbered = tuple(relabelled(table, width, order, states))
        return cls(len(order), renumbered, tuple(lts.states[s] for s in states), tuple(lts.labels[a] for a in order))

    @property
    def states(self) -> int:
        return len(self.table) // self.labels if self.labels else 1

    @property
    def size(self) -> tuple[int, int, int]:
        """What "smallest" means: fewest states, then labels, then edges."""
        return self.states, self.labels, len(self.table) - self.table.count(NO_EDGE)

    def edges(self) -> Iterator[tuple[int, int, int]]:
        return ((*divmod(slot, self.labels), target) for slot, target in enumerate(self.table) if target != NO_EDGE)

    def to_lts(self) -> LTS:
        source, label, target = ([edge[part] for edge in self.edges()] for part in range(3))
        labels = self.label_names or map(label_name, range(self.labels))
        return LTS(self.state_names or NumberedStates(range(self.states)), labels, source, label, target)

    def to_dict(self) -> dict[str, object]:
        lts = self.to_lts()
        return {"initial": lts.states[0], "edges": list(lts.edges())}


def label_name(label: int) -> str:
    return ascii_lowercase[label] if label < len(ascii_lowercase) else f"t{label}"


def relabelled(table: Sequence[int], width: int, order: Sequence[int], queue: list[int] | None = None) -> Iterator[int]:
    """The table with just these labels, in this order. `queue` holds the initial state, and receives the others."""
    queue = queue or [0]
    number = {queue[0]: 0, NO_EDGE: NO_EDGE}
    for state in queue:
        for label in order:
            target = table[state * width + label]
            if target not in number:
                number[target] = len(queue)
                queue.append(target)
            yield number[target]


def canonical(table: Sequence[int], width: int) -> Instance:
    """One instance for all tables that differ only in the names of states and labels. State 0 is the initial one."""
    table = tuple(relabelled(table, width, range(width)))
    depth = {0: 0}
    for slot, target in enumerate(table):
        depth.setdefault(target, depth[slot // width] + 1)
    columns = [table[label::width] for label in range(width)]
    # No renaming changes a label's profile, so only labels with the same one need to be permuted.
    profiles = [
        sorted(
            (depth[state], depth[target], state == target) for state, target in enumerate(column) if target != NO_EDGE
        )
        for column in columns
    ]
    occurring = sorted((label for label in range(width) if profiles[label]), key=profiles.__getitem__)
    groups = [[columns.index(columns[a]) for a in group] for _, group in groupby(occurring, profiles.__getitem__)]
    orders = product(*(set(permutations(group)) if len(set(group)) > 1 else [tuple(group)] for group in groups))
    return Instance(len(occurring), min(tuple(relabelled(table, width, [*chain(*order)])) for order in orders))
