"""Place an LTS or a net in the hierarchy of classes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from .deadline import Deadline
from .errors import InputError, UndecidedError
from .limits import DEFAULT_LIMITS, Limits
from .models.hierarchy import subclasses
from .models.lts import LTS
from .models.net import Net
from .models.result import JSON_VERSION
from .models.target import CLASSES, Target
from .verifier.structure import class_fault, malformation, target_fault

if TYPE_CHECKING:
    from .facts.specification import Specification
    from .synthesis.question import Failure

# A failure of a wide class, or a net of a narrow one, settles many others. The dearest searches come last.
_SEARCH_ORDER = ("general", "brac", "efc", "cf", "mg", "rac-strict", "rac", "ec", "wcp", "plain", "ac", "wac")


@dataclass(frozen=True)
class Membership:
    """Whether one class solves the LTS, or holds the net; None if a limit was reached."""

    holds: bool | None
    reason: str = ""
    places: tuple[str, ...] = ()
    """With `transitions`, the part of a net that keeps it out of the class."""
    transitions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Classification:
    """A `Membership` for each class, narrow ones first."""

    is_net: bool | None
    """None if a limit was reached before the input was read."""
    widest: Target
    """The class general under the side conditions asked for."""
    classes: Mapping[str, Membership]

    @property
    def holding(self) -> tuple[str, ...]:
        """The classes that solve the LTS, or that the net belongs to."""
        return tuple(name for name, membership in self.classes.items() if membership.holds)

    @property
    def unknown(self) -> tuple[str, ...]:
        return tuple(name for name, membership in self.classes.items() if membership.holds is None)

    @property
    def narrowest(self) -> tuple[str, ...]:
        """Those of `holding` that contain no other one."""
        return tuple(name for name in self.holding if subclasses(name).isdisjoint(self.holding))

    def verdict(self, name: str) -> str:
        no, yes = ("not-member", "member") if self.is_net else ("unsolvable", "solvable")
        return {True: yes, False: no, None: "unknown"}[self.classes[name].holds]

    def to_dict(self) -> dict[str, Any]:
        """What `petrasp classify --json` prints."""
        classes: dict[str, dict[str, Any]] = {}
        for name, membership in self.classes.items():
            classes[name] = {"verdict": self.verdict(name), "reason": membership.reason}
            if self.is_net:
                classes[name] |= {"places": list(membership.places), "transitions": list(membership.transitions)}
        return {
            "version": JSON_VERSION,
            "input": {True: "net", False: "lts", None: None}[self.is_net],
            "side_conditions": self.widest.side_conditions_dict(),
            "holding": list(self.holding),
            "narrowest": list(self.narrowest),
            "classes": classes,
        }


def classify(
    model: LTS | Net,
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    time_limit: float | None = None,
) -> Classification:
    """The classes that solve an LTS, or that a net's structure belongs to, under the side conditions.

    >>> from pyasp_bridge import LTS
    >>> classify(LTS.from_edges([("0", "a", "1"), ("0", "b", "1")], initial="0")).narrowest
    ('efc', 'rac-strict')
    """
    return classification(model, Target("general", plain, pure, bound), Deadline(time_limit))


def classification(
    model: LTS | Net, widest: Target, deadline: Deadline, limits: Limits = DEFAULT_LIMITS
) -> Classification:
    is_net = isinstance(model, Net)
    found = _of_net(model, widest, deadline, limits) if isinstance(model, Net) else _of_lts(model, widest, deadline)
    return Classification(is_net, widest, {name: found[name] for name in CLASSES})


def _of_net(net: Net, widest: Target, deadline: Deadline, limits: Limits) -> dict[str, Membership]:
    if cause := malformation(net):
        raise InputError(cause)
    faults = {name: target_fault(net, replace(widest, net_class=name)) for name in CLASSES}
    otherwise = Membership(True)
    if widest.bound is not None and not faults["general"]:
        otherwise = _boundedness(net, widest.bound, deadline, limits)
    return {
        name: Membership(False, found.message, found.places, found.transitions) if found else otherwise
        for name, found in faults.items()
    }


def _boundedness(net: Net, bound: int, deadline: Deadline, limits: Limits) -> Membership:
    from .reachability import UnboundedNetError, explore
    from .verifier.behaviour import difference

    unlabelled = replace(net, labels={})
    try:
        overflow = difference(unlabelled, explore(unlabelled, limits, deadline, None), bound)
    except UnboundedNetError as error:
        return Membership(False, error.cause)
    except UndecidedError as limit:
        return Membership(None, str(limit))
    return Membership(False, overflow.message) if overflow else Membership(True)


def _of_lts(lts: LTS, widest: Target, deadline: Deadline) -> dict[str, Membership]:
    from .facts.specification import Specification

    try:
        deadline.check()
        spec = Specification.of_whole(lts, deadline)
    except UndecidedError as limit:
        return dict.fromkeys(CLASSES, Membership(None, str(limit)))
    if not isinstance(spec, Specification):
        from .explanation.summary import explain_defect

        return dict.fromkeys(CLASSES, Membership(False, explain_defect(lts, spec).summary))
    settled: dict[str, Membership] = {}
    undecided: dict[str, Membership] = {}
    # So that one hard class cannot starve the rest, each first gets half of the time left, and only then all of it.
    for share in (0.5, 1.0) if deadline.is_set else (1.0,):
        for name in _SEARCH_ORDER:
            if name not in settled:
                try:
                    deadline.check()
                    allowed = deadline if share == 1 else Deadline(share * deadline.remaining())
                    settled = dict(_consequences(spec, replace(widest, net_class=name), allowed)) | settled
                except UndecidedError as limit:
                    undecided[name] = Membership(None, str(limit))
    return undecided | settled


def _consequences(spec: "Specification", target: Target, deadline: Deadline) -> Iterator[tuple[str, Membership]]:
    """Search one class, and say what follows for every class that this settles."""
    from .synthesis.question import Question
    from .synthesis.solve import decide, verified_net

    name, question = target.net_class, Question(spec, target, deadline=deadline)
    outcome = decide(question)
    if isinstance(outcome, list):
        net = verified_net(question, outcome)
        yield from ((other, Membership(True)) for other in CLASSES if class_fault(net, other) is None)
    else:
        yield name, Membership(False, _cause(spec.lts, outcome))
        yield from ((other, Membership(False, f"lies within {name}")) for other in subclasses(name))


def _cause(lts: LTS, failure: "Failure") -> str:
    from .synthesis.question import Unsolvable

    match failure:
        case Unsolvable(("disabled", state, label)):
            return f"no place can disable {lts.labels[label]} in state {lts.states[state]}"
        case Unsolvable(("distinct", state, other)):
            return f"no place can tell state {lts.states[state]} from state {lts.states[other]}"
    return "the places needed do not fit the class"
