"""What can be asked of a region. States, labels and edges are indices."""

import re
from collections.abc import Iterable
from operator import itemgetter
from typing import ClassVar, NamedTuple, Self, cast, dataclass_transform

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.solvers.terms import Term, name_of, numbers_in

_BY_NAME: dict[str, type["Condition"]] = {}


@dataclass_transform(frozen_default=True, eq_default=False)
class _Record(tuple[Term, ...]):
    """Gives each annotation of a subclass a place in the tuple, after its name."""

    name: ClassVar[str]

    def __init_subclass__(cls) -> None:
        inherited = getattr(cls, "__match_args__", ())
        cls.name = re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()
        type.__setattr__(cls, "__match_args__", (*inherited, *cls.__annotations__))
        for position, field in enumerate(cls.__annotations__, 1 + len(inherited)):
            setattr(cls, field, property(itemgetter(position)))
        _BY_NAME[cls.name] = cast(type["Condition"], cls)

    def __new__(cls, *arguments: int) -> Self:
        return tuple.__new__(cls, (cls.name, *arguments))

    def __getnewargs__(self) -> tuple[Term, ...]:
        return self[1:]


class Condition(_Record):
    """A condition is its own ASP term: Disabled(2, 0) is the tuple ("disabled", 2, 0).

    So it hashes and sorts as fast as any tuple, which a dataclass does not, and the search does little else.
    """

    @property
    def arguments(self) -> tuple[int, ...]:
        return cast(tuple[int, ...], self[1:])


def condition_of(term: Term) -> Condition:
    """The condition that clingo hands back as this term."""
    return _BY_NAME[name_of(term)](*numbers_in(term))


class Fires(Condition):
    """The edge is enabled at its source."""

    edge: int


class Cycle(Condition):
    """The edge leads to the tokens of its target, which closes a cycle."""

    edge: int


class Bounded(Condition):
    """The state holds no more tokens than the bound."""

    state: int


class Ample(Condition):
    """Two edges leave one state, which has enough tokens for both at once."""

    edge: int
    other: int


class Light(Condition):
    """No arc of the place has a weight above 1. This is asked of a finder for plain regions, and is no row."""


class Disabled(Condition):
    """An event/state separation problem (ESSP): the place disables the label in the state."""

    state: int
    label: int


class Distinct(Condition):
    """A state separation problem (SSP): the two states differ in their tokens."""

    state: int
    other: int


class More(Condition):
    """One of the two ways for states to differ."""

    state: int
    other: int


class DisabledInBulk(Condition):
    """Many ESSPs of one label, for a single place."""

    label: int


class AllDisabled(DisabledInBulk):
    """All of them."""


class AllDisabledBeside(DisabledInBulk):
    """Those in the states that enable another label."""

    enabled: int


class SomeDisabled(DisabledInBulk):
    """Those in states that are given beside the condition."""


class OnArcs(Condition):
    """About the place's arcs with one label."""

    label: int


class Consumes(OnArcs):
    """The label takes from the place."""


class NotConsumes(OnArcs):
    """The label takes nothing from the place."""


class Produces(OnArcs):
    """The label puts tokens on the place."""


class NotProduces(OnArcs):
    """The label puts nothing on the place."""


class AtMost(OnArcs):
    """The label takes no more than the other."""

    other: int


class Pure(Condition):
    """The label does not both take and put."""

    label: int


class Exceeds(Condition):
    """The label takes more than the other."""

    label: int
    other: int


class Overlap(Condition):
    """Both labels take from the place."""

    label: int
    other: int


class Disjoint(Condition):
    """Of a net: the two labels share no place."""

    label: int
    other: int


class Spare(Condition):
    """Nothing: the name of a place that is there for the class alone."""

    number: int


Problem = Disabled | Distinct
Closing = NotConsumes | NotProduces


class InWords(NamedTuple):
    """Conditions for the log, with the names of the LTS. They are spelled out only if somebody reads them."""

    lts: LTS
    conditions: Iterable[Condition]

    def __str__(self) -> str:
        return ", ".join(map(self._spelled, sorted(self.conditions)))

    def _spelled(self, condition: Condition) -> str:
        states, labels = self.lts.states, self.lts.labels
        match condition:
            case Disabled(state, label):
                return f"disable {labels[label]} in {states[state] if state < len(states) else 'several states'}"
            case Distinct(state, other):
                return f"tell {states[state]} from {states[other]}"
        return f"{condition.name}({', '.join(labels[label] for label in condition.arguments)})"
