"""Check a given net, or an explanation, against an LTS, a class and side conditions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from .errors import InputError
from .models.explanation import Explanation
from .models.lts import LTS, require_lts
from .models.net import Net
from .models.result import JSON_VERSION
from .models.target import Constants, Target
from .verifier.behaviour import difference
from .verifier.differences import Difference
from .verifier.structure import ClassFault, malformation, side_condition_fault, target_fault

if TYPE_CHECKING:
    from .explanation.recheck import ExplanationCheck


@dataclass(frozen=True)
class Verification:
    """What is wrong with a net, if anything. It is true exactly if nothing is."""

    target: Target
    difference: Difference | None
    """Where the behaviour parts from the LTS, or exceeds the bound."""
    class_fault: ClassFault | None
    """Where the arcs break the class, or plain or pure."""

    def __bool__(self) -> bool:
        return self.difference is None and self.class_fault is None

    def to_dict(self) -> dict[str, Any]:
        """What `petrasp verify --json` prints."""
        return {
            "version": JSON_VERSION,
            "verified": bool(self),
            "class": self.target.net_class,
            "side_conditions": self.target.side_conditions_dict(),
            "difference": self.difference and self.difference.to_dict(),
            "class_fault": self.class_fault and self.class_fault.to_dict(),
        }


@overload
def verify(
    net: Net, lts: LTS, net_class: str = ..., *, plain: bool = ..., pure: bool = ..., bound: int | None = ...
) -> Verification: ...
@overload
def verify(
    net: Explanation, lts: LTS, net_class: str = ..., *, plain: bool = ..., pure: bool = ..., bound: int | None = ...
) -> "ExplanationCheck": ...
def verify(
    net: Net | Explanation,
    lts: LTS,
    net_class: str = "general",
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
) -> "Verification | ExplanationCheck":
    """Whether the net lies in the class and its reachability graph is isomorphic to the LTS.

    For an explanation in place of the net: whether its witness is part of the LTS and rules out the class.

    >>> from pyasp_bridge import LTS, Net, Place
    >>> once = LTS.from_edges([("0", "a", "1")], initial="0")
    >>> verify(Net(("a",), (Place("p", 2, consume={"a": 1}),)), once).difference.sequence
    ('a', 'a')
    """
    require_lts(lts)
    if isinstance(net, Explanation):
        from .explanation.recheck import recheck

        return recheck(net, lts, Target(net_class, plain, pure, bound))
    return check_net(net, lts, Target(net_class, plain, pure, bound))


def check_net(net: Net, lts: LTS, target: Target, constants: Constants = ()) -> Verification:
    """`constants` are those of a class file."""
    if cause := malformation(net):
        raise InputError(cause)
    offence = _custom_class_fault(net, target, constants) if target.is_custom else target_fault(net, target)
    return Verification(target, difference(net, lts, target.bound), offence)


def _custom_class_fault(net: Net, target: Target, constants: Constants) -> ClassFault | None:
    from .synthesis.membership import violations
    from .synthesis.theory import Theory

    # Run first, so that an error in the file is reported whatever the net.
    broken = violations(net, target, Theory(constants=constants))
    offence = side_condition_fault(net, plain=True, pure=target.pure)
    if offence or not broken:
        return offence
    places = tuple(net.places[index].name for index in broken[0].places)
    transitions = tuple(net.transitions[index] for index in broken[0].transitions)
    where = f" at {', '.join(places + transitions)}" if places or transitions else ""
    return ClassFault(places, transitions, f"the class file reports {broken[0].name}{where}")
