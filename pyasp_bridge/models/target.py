"""What synthesis aims at: a class of nets and side conditions."""

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, get_args

from .asp_files import asp_file
from .classes.file import ALL_CLASSES, CLASSES, DEFAULT_CLASS, WIDEST_CLASS, ClassFile, class_file_at, shipped_class
from .classes.names import class_names
from .errors import InputError

if TYPE_CHECKING:
    from .lts import LTS

__all__ = ["ALL_CLASSES", "CLASSES", "DEFAULT_CLASS", "WIDEST_CLASS", "Constants", "Target", "class_that_is"]

# Names and values for the user's ASP files, as in clingo's -c name=value.
Constants = tuple[tuple[str, str], ...]

# What class_has may state of every net of a class, and so of every narrower class. docs/classes.md defines each.
NetProperty = Literal[
    "comparable_presets",
    "equal_conflicts",
    "no_conflicts",
    "no_merges",
    "nested_postsets",
    "two_postsets",
    "blocks",
    "n_blocks",
    "single_choices",
    "producer_and_consumer",
    "one_input_one_output",
]
# What class_allows may state of a class as a whole. A narrower class may well forbid it.
Allowance = Literal["copies", "third_copies", "every_graph"]


@dataclass(frozen=True)
class Target:
    """A class, by name or as the path of a .lp file, or several parted by commas, narrowed by side conditions."""

    net_class: str = DEFAULT_CLASS
    plain: bool = False
    pure: bool = False
    bound: int | None = None
    marking_multiple: int = 1
    """Every place starts with a multiple of this many tokens."""
    locations: bool = False
    """Whether the consumers of a place must have the same location."""
    location_of: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """Each label with its location, once `located` has taken them from an LTS."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "net_class", os.fspath(self.net_class))
        if self.net_class not in ALL_CLASSES:
            class_names(self.net_class)
        for noun, number in (("bound", self.bound), ("marking multiple", self.marking_multiple)):
            if (number, noun) != (None, "bound") and (not isinstance(number, int) or number < 1):
                raise InputError(f"the {noun} must be a whole number, at least 1, not {number!r}")

    @cached_property
    def parts(self) -> tuple[ClassFile, ...]:
        """The classes that the net must be in."""
        names = (self.net_class,) if self.net_class in ALL_CLASSES else class_names(self.net_class)
        return tuple(shipped_class(name) if name in ALL_CLASSES else class_file_at(_path(name)) for name in names)

    @property
    def name(self) -> str | None:
        """That of the one shipped class which is asked for, perhaps as a copy of its file."""
        return self.parts[0].name if len(self.parts) == 1 else None

    @property
    def user_files(self) -> list[str]:
        return [part.path for part in self.parts if part.name is None]

    @property
    def is_custom(self) -> bool:
        """Whether some part of the class is known from its file alone."""
        return bool(self.user_files)

    @property
    def class_paths(self) -> list[str]:
        return [part.path for part in self.parts]

    @property
    def class_file(self) -> str:
        """The first of `class_paths`."""
        return _path(class_names(self.net_class)[0])

    def with_absolute_paths(self) -> "Target":
        names = (os.path.abspath(name) if name.endswith(".lp") else name for name in class_names(self.net_class))
        return replace(self, net_class=",".join(names))

    @cached_property
    def is_plain(self) -> bool:
        return self.plain or any(part.is_plain for part in self.parts)

    @cached_property
    def within(self) -> frozenset[str]:
        """The shipped classes that hold every net of the target, by what the files state."""
        names: set[str] = set()
        parts = [*self.parts, *[shipped_class("plain")] * self.is_plain]
        for part in parts:
            stated = part.containers | (part.stated("lies_within_if_plain") if self.is_plain else set())
            fresh = stated.intersection(ALL_CLASSES) - names
            names |= fresh
            parts += map(shipped_class, fresh)
        return frozenset(names)

    @cached_property
    def properties(self) -> frozenset[str]:
        """Those that every net of the target has. A user's file is taken at its word."""
        stated = (file.stated("class_has") for file in (*self.parts, *map(shipped_class, self.within)))
        return frozenset().union(*stated).intersection(get_args(NetProperty))

    @property
    def added_properties(self) -> tuple[str, ...]:
        """What the rules are told with class_has, beyond what the files state."""
        holds = {
            "plain": self.is_plain,
            # The rules without loss change a net in ways that are known to suit only the shipped classes, one by one.
            "custom": self.name is None or self.locations or self.marking_multiple > 1,
            "pure": self.pure,
            "bounded": self.bound is not None,
        }
        return tuple(name for name in holds if holds[name])

    def has(self, wanted: NetProperty) -> bool:
        return wanted in self.properties

    def is_exactly(self, wanted: NetProperty) -> bool:
        """Whether the class asks nothing else of the arcs, but perhaps that they are plain."""
        return bool(self.name) and not self.locations and wanted in self.parts[0].stated_itself("class_is")

    def admits(self, wanted: NetProperty) -> bool:
        """Whether the class, its side conditions aside, holds every net of `class_that_is(wanted)`."""
        wider = Target(class_that_is(wanted)).within
        return all(part.name in wider for part in self.parts)

    def allows(self, wanted: Allowance) -> bool:
        """Never for a user's file, which may be a shipped one with a rule more."""
        enough = {wanted, "copies"} if wanted == "third_copies" else {wanted}
        return all(part.name and not enough.isdisjoint(part.stated_itself("class_allows")) for part in self.parts)

    def reads(self, predicate: str) -> bool:
        return any(part.reads(predicate) for part in self.parts)

    @cached_property
    def reads_behaviour(self) -> bool:
        """Whether it takes the reachable markings to tell if a net is in the class."""
        return self.reads("enabled_together") or self.reads("too_few_for_both")

    @property
    def without_class(self) -> "Target":
        """Nets of any structure, with the same limits on weights, side conditions and tokens."""
        return Target(WIDEST_CLASS, self.is_plain, self.pure, self.bound, self.marking_multiple)

    @cached_property
    def is_unstructured(self) -> bool:
        """Whether the arcs are left free, but for their weights."""
        return not self.locations and all(part.name and not part.reads("violation") for part in self.parts)

    def located(self, lts: "LTS", hidden: Collection[str] = ()) -> "Target":
        """The same with the locations of the labels, if they are asked for and not yet known."""
        if not self.locations or self.location_of:
            return self
        labels = [label for label in lts.labels if label not in hidden]
        if missing := [label for label in labels if label not in lts.locations]:
            lacking = f"label {missing[0]!r} has none" if lts.locations else "this LTS has none"
            raise InputError(f'--locations needs one for each label, as in a[location="x"] of .apt, and {lacking}')
        return replace(self, location_of=tuple((label, lts.locations[label]) for label in labels))

    def for_transitions(self, labels: Mapping[str, str]) -> "Target":
        """A located target for an LTS whose labels are these transitions. Each stays where its own label is."""
        known = dict(self.location_of)
        if not known:
            return self
        return replace(self, location_of=tuple((transition, known[label]) for transition, label in labels.items()))

    @property
    def remarks(self) -> tuple[str, ...]:
        """What a verdict should say about how the class was read."""
        if self.plain or any("plain" in part.stated("class_has") for part in self.parts):
            return ()
        silent = (part.path for part in self.parts if part.is_plain)
        return tuple(f"{path} is read as a class of plain nets, as it lacks `class_has(weights).`" for path in silent)

    @property
    def side_conditions(self) -> tuple[str, ...]:
        conditions = {
            "plain": self.plain,
            "pure": self.pure,
            "safe" if self.bound == 1 else f"{self.bound}-bounded": self.bound is not None,
            f"{self.marking_multiple}-marking": self.marking_multiple > 1,
            "distributed": self.locations,
        }
        return tuple(name for name, asked in conditions.items() if asked)

    def side_conditions_dict(self) -> dict[str, bool | int | None]:
        """As every JSON document has them. The last two are there only if asked for."""
        conditions: dict[str, bool | int | None] = {"plain": self.plain, "pure": self.pure, "bound": self.bound}
        if self.marking_multiple > 1:
            conditions["marking_multiple"] = self.marking_multiple
        if self.locations:
            conditions["locations"] = True
        return conditions

    def __str__(self) -> str:
        return " ".join((*self.side_conditions, self.net_class))


def class_that_is(wanted: NetProperty) -> str:
    """The widest shipped class that asks for nothing else."""
    return next(name for name in reversed(ALL_CLASSES) if Target(name).is_exactly(wanted))


def _path(name: str) -> str:
    return name if name.endswith(".lp") else asp_file(f"classes/{name}.lp")
