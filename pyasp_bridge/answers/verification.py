"""Check a given net, or an explanation, against an LTS, a class and side conditions."""

from dataclasses import dataclass, field, replace
from typing import Any

from pyasp_bridge.explanation.witnesses.recheck import ExplanationCheck, recheck
from pyasp_bridge.models.equivalence import COMPARISONS, check_up_to, up_to_for
from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.hiding import graph_for, hidden_in, hidden_in_both
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.models.word_explanation import WordExplanation
from pyasp_bridge.verifier import difference_up_to
from pyasp_bridge.verifier.certificate import Lookup, foreign_item
from pyasp_bridge.verifier.differences import Difference
from pyasp_bridge.verifier.structure import ClassFault, malformation, target_fault

METHODS = ("smt",)


@dataclass(frozen=True)
class Terms:
    """How a check is made."""

    up_to: str | None = None
    """None for whatever suits the LTS, or what the explanation says."""
    hide: tuple[str, ...] = ()
    constants: Constants = ()
    """Those of a class file."""
    limits: Limits = DEFAULT_LIMITS
    run: Run = field(default_factory=Run)
    method: str | None = None
    """For an explanation: one of the METHODS, or None for whatever suits it."""

    def __post_init__(self) -> None:
        if self.method not in (None, *METHODS):
            raise InputError(f"unknown method {self.method!r}; choose from {', '.join(METHODS)}")


@dataclass(frozen=True)
class Verification:
    """What is wrong with a net, if anything. It is true exactly if nothing is."""

    target: Target
    difference: Difference | None
    """Where the behaviour parts from the LTS, or exceeds the bound."""
    class_fault: ClassFault | None
    """Where the arcs break the class, or plain or pure."""
    up_to: str = "isomorphism"
    hidden: tuple[str, ...] = ()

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
            "up_to": self.up_to,
            "hidden": list(self.hidden),
        }


def narrowed(claimed: Target, asked: Target) -> Target:
    """The class that a result names, with the side conditions of both."""
    return replace(
        claimed,
        plain=claimed.plain or asked.plain,
        pure=claimed.pure or asked.pure,
        bound=asked.bound or claimed.bound,
        marking_multiple=asked.marking_multiple if asked.marking_multiple > 1 else claimed.marking_multiple,
        locations=claimed.locations or asked.locations,
    )


def check_net(net: Net, lts: LTS, target: Target, terms: Terms) -> Verification:
    """Raises UndecidedError at a limit."""
    if terms.method:
        raise InputError(f"the method {terms.method} checks an explanation, and this is a net")
    if cause := malformation(net):
        raise InputError(cause)
    up_to = up_to_for(lts, terms.up_to)
    check_up_to(up_to, terms.hide, COMPARISONS)
    net, lts, hidden = hidden_in_both(net, lts, terms.hide)
    target = target.located(lts, hidden)
    found = difference_up_to(net, lts, target.bound, up_to, hidden, terms.limits, terms.run)
    try:
        offence = _offence(net, target, terms.constants)
    except UndecidedError:
        # A class that looks at the markings cannot judge an unbounded net, but a difference settles the verdict.
        if not found:
            raise
        offence = None
    return Verification(target, found, offence, up_to, hidden)


def _offence(net: Net, target: Target, constants: Constants) -> ClassFault | None:
    if not target.is_custom:
        return target_fault(net, target)
    from pyasp_bridge.theory.membership import offence

    return offence(net, target, constants)


def check_explanation(explanation: Explanation, lts: LTS, target: Target, terms: Terms) -> ExplanationCheck:
    """Raises UndecidedError at a limit."""
    stored: tuple[str, ...] = getattr(explanation, "hidden", ())
    lts, hidden = hidden_in(lts, terms.hide) if terms.hide else (graph_for(lts, stored), stored)
    target = target.located(lts, hidden)
    if terms.up_to == "inclusion":
        raise InputError("some net includes every LTS, so no explanation is about inclusion")
    if not isinstance(explanation, WordExplanation):
        check_up_to(terms.up_to or "isomorphism", terms.hide)
        if terms.up_to not in (None, "isomorphism"):
            fault = f"the witness speaks of states, which may differ up to {terms.up_to}"
            return ExplanationCheck(target, "smt" if terms.method else "search", fault)
        if terms.method and explanation.unreachable is None:
            return _by_certificate(explanation, lts, target, terms, foreign_item(explanation, Lookup(lts, explanation)))
        return recheck(explanation, lts, target, terms.constants, terms.run)
    from pyasp_bridge.explanation.languages.checking import WordCheck, recheck_in_words

    up_to = terms.up_to or explanation.up_to
    check_up_to(up_to, terms.hide)
    hidden = hidden if up_to == "language" else ()
    # What rules out every bisimilar net rules out every isomorphic one.
    claim = replace(explanation, up_to="language" if up_to == "language" else "bisimulation", hidden=hidden)
    if terms.method:
        return _by_certificate(claim, lts, target, terms, WordCheck(claim, lts, terms.run).fault())
    return recheck_in_words(claim, lts, target, terms.constants, terms.run)


def _by_certificate(
    witness: Explanation, lts: LTS, target: Target, terms: Terms, fault: str | None
) -> ExplanationCheck:
    """`fault` is a demand of the witness that the LTS does not make."""
    from pyasp_bridge.logic.certificate import Certificate
    from pyasp_bridge.theory.selection import Theory
    from pyasp_bridge.theory.user_files import check_user_files

    if not (fault or witness.has_witness):
        fault = "the explanation has no witness"
    if target.is_custom:
        check_user_files(target, Theory(constants=terms.constants), terms.run)
    if not (fault or Certificate(witness, lts, target, terms.constants, terms.run).holds()):
        fault = f"z3 finds a {target} net that meets the witness"
    return ExplanationCheck(target, "smt", fault)
