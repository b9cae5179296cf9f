"""From the bounds that a user gives, as options or as arguments, to a source of instances."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import Constants, Target

from .aimed import Aimed
from .properties import ANYWHERE, Where
from .small_nets import NetBounds, NetClass
from .sources import Nets, Sample, TransitionSystems, Words

DEFAULT_STATES, DEFAULT_LABELS, DEFAULT_LETTERS = 4, 3, 2
_AIMED = NetBounds(transitions=5, places=5, weight=2, tokens=3, states=8)
_OF_NETS = ("transitions", "places", "weight", "tokens")
_LEAST = {"places": 0, "tokens": 0, "seed": None}


@dataclass(frozen=True)
class Bounds:
    states: int | None = None
    labels: int | None = None
    transitions: int | None = None
    places: int | None = None
    weight: int | None = None
    tokens: int | None = None
    words: int | None = None
    cyclic: bool | None = None
    random: int | None = None
    seed: int | None = None
    aim: int | None = None
    where: Where = field(default=ANYWHERE, kw_only=True)
    spelling: str = field(default="--{}", kw_only=True)
    """How an error names one of the numbers."""

    def __post_init__(self) -> None:
        for name in NAMES:
            value, least = getattr(self, name), _LEAST.get(name, 1)
            if name == "cyclic" or value is None:
                continue
            if type(value) is not int or (least is not None and value < least):
                bounded = f" of at least {least}" * (least is not None)
                raise InputError(f"{self.spelling.format(name)} must be a whole number{bounded}, not {value!r}")

    def source(self, target: Target | None, constants: Constants = ()) -> TransitionSystems | Nets | Words | Sample:
        population: TransitionSystems | Nets | Words
        if self.words:
            self.refuse(("states", *_OF_NETS), "does not go with {}", "words")
            population = Words(self.words, self.labels or DEFAULT_LETTERS, bool(self.cyclic), self.where)
        elif any(getattr(self, name) is not None for name in _OF_NETS):
            self.refuse(("labels", "cyclic"), "does not go with the bounds for nets")
            if self.transitions is None or self.places is None:
                raise InputError("nets need both {} and {}".format(*map(self.spelling.format, _OF_NETS)))
            tokens = 1 if self.tokens is None else self.tokens
            bounds = NetBounds(self.transitions, self.places, self.weight or 1, tokens, self.states)
            population = Nets(bounds, NetClass(target or Target("general"), constants), self.where)
        else:
            self.refuse(("cyclic",), "needs {}", "words")
            population = TransitionSystems(self.states or DEFAULT_STATES, self.labels or DEFAULT_LABELS, self.where)
        if self.random:
            return Sample(population, self.random, self.seed or 0)
        self.refuse(("seed",), "needs {}", "random")
        return population

    def aimed(self, count: int) -> Aimed:
        """Among nets of any class: a premise says for itself which it wants."""
        self.refuse(("labels", "words", "cyclic", "random"), "does not go with {}", "aim")
        given = {name: value for name in (*_OF_NETS, "states") if (value := getattr(self, name)) is not None}
        return Aimed(NetBounds(**vars(_AIMED) | given), NetClass(Target("general")), count, self.seed or 0, self.where)

    def refuse(self, names: Iterable[str], cause: str, other: str = "") -> None:
        for name in (name for name in names if getattr(self, name) is not None):
            raise InputError(f"{self.spelling.format(name)} {cause.format(self.spelling.format(other))}")


NAMES = tuple(bound.name for bound in fields(Bounds) if not bound.kw_only)
