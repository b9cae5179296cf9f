"""Place/transition nets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .lts import LTS
from .notebook import ShownInNotebooks


@dataclass(frozen=True)
class Place:
    """A place with its initial tokens, and the positive weight that each transition takes from it or puts on it."""

    name: str
    tokens: int = 0
    consume: Mapping[str, int] = field(default_factory=dict)
    produce: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Net(ShownInNotebooks):
    """A marked net. `labels` maps a transition to its label where that is not its name.

    The rest is what a file may say besides, and has no bearing on behaviour or equality: `signals` as for an LTS, the
    transitions that are marked as `silent`, and the tokens by place of any `final_markings`.
    """

    transitions: tuple[str, ...]
    places: tuple[Place, ...]
    labels: Mapping[str, str] = field(default_factory=dict)
    signals: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    silent: frozenset[str] = field(default=frozenset(), repr=False, compare=False)
    final_markings: tuple[Mapping[str, int], ...] | None = field(default=None, repr=False, compare=False)

    def label_of(self, transition: str) -> str:
        return self.labels.get(transition, transition)

    @property
    def alphabet(self) -> tuple[str, ...]:
        """Each label once."""
        return tuple(dict.fromkeys(map(self.label_of, self.transitions)))

    def to_dict(self) -> dict[str, Any]:
        places = [
            {"name": p.name, "tokens": p.tokens, "consume": dict(p.consume), "produce": dict(p.produce)}
            for p in self.places
        ]
        net: dict[str, Any] = {"transitions": list(self.transitions), "places": places}
        return net | {"labels": dict(self.labels)} if self.labels else net


def with_signals_of(lts: LTS, net: Net) -> Net:
    """A net for the LTS, with its kinds of signal and its silent marks. They go by label."""
    silent = frozenset(name for name in net.transitions if net.label_of(name) in lts.silent)
    return replace(net, signals=lts.signals, silent=silent)
