"""Check an explanation against an LTS, taking nothing in it on trust."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from ..deadline import NEVER, Deadline
from ..models.explanation import Explanation
from ..models.lts import LTS
from ..models.result import JSON_VERSION
from ..models.target import Constants, Target
from ..verifier.certificate import Lookup, foreign_item, multiplier_fault, unreachability_fault


@dataclass(frozen=True)
class ExplanationCheck:
    """What is wrong with an explanation, if anything. It is true exactly if nothing is."""

    target: Target
    method: Literal["arithmetic", "search", "reachability"]
    fault: str | None

    def __bool__(self) -> bool:
        return self.fault is None

    def to_dict(self) -> dict[str, Any]:
        """What `petrasp verify --json` prints."""
        return {
            "version": JSON_VERSION,
            "verified": bool(self),
            "class": self.target.net_class,
            "side_conditions": self.target.side_conditions_dict(),
            "method": self.method,
            "fault": self.fault,
        }


def recheck(
    explanation: Explanation, lts: LTS, target: Target, constants: Constants = (), deadline: Deadline = NEVER
) -> ExplanationCheck:
    lookup = Lookup(lts, explanation)
    foreign = foreign_item(explanation, lookup)
    if explanation.multipliers:
        fault = foreign or multiplier_fault(explanation, explanation.multipliers)
        return ExplanationCheck(target, "arithmetic", fault)
    if explanation.unreachable is not None:
        fault = foreign or unreachability_fault(lts, explanation.unreachable, lookup)
        return ExplanationCheck(target, "reachability", fault)
    return ExplanationCheck(target, "search", foreign or _search(explanation, lts, lookup, target, constants, deadline))


def _search(
    explanation: Explanation, lts: LTS, lookup: Lookup, target: Target, constants: Constants, deadline: Deadline
) -> str | None:
    # Imported here so that a check by arithmetic loads no solver.
    from ..synthesis.theory import DEFINITIONS_ONLY
    from ..synthesis.user_files import check_user_files
    from .cores import Judge
    from .witness import Witness

    if not explanation.has_witness:
        return "the explanation has no witness"
    witness = Witness.of(
        (edge for names in explanation.edges if (edge := lookup.edge(*names)) is not None),
        [
            *(("disabled", lookup.states[state], lookup.labels[label]) for state, label in explanation.disabled),
            *(("distinct", lookup.states[state], lookup.states[other]) for state, other in explanation.distinct),
        ],
    )
    theory = replace(DEFINITIONS_ONLY, constants=constants)
    if target.is_custom:
        check_user_files(target, theory, deadline)
    valid = Judge(lts, target, theory, deadline).core(witness)
    return None if valid else f"some {target} net meets the witness"
