"""Check an explanation against an LTS, taking nothing in it on trust."""

from dataclasses import dataclass
from typing import Any, Literal

from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.regions.conditions import Disabled, Distinct
from pyasp_bridge.verifier.certificate import Lookup, foreign_item, multiplier_fault, unreachability_fault


@dataclass(frozen=True)
class ExplanationCheck:
    """What is wrong with an explanation, if anything. It is true exactly if nothing is."""

    target: Target
    method: Literal["arithmetic", "search", "reachability", "smt"]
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
    explanation: Explanation, lts: LTS, target: Target, constants: Constants = (), run: Run | None = None
) -> ExplanationCheck:
    lookup = Lookup(lts, explanation)
    foreign = foreign_item(explanation, lookup)
    if explanation.multipliers:
        fault = foreign or multiplier_fault(explanation, explanation.multipliers)
        return ExplanationCheck(target, "arithmetic", fault)
    if explanation.unreachable is not None:
        fault = foreign or unreachability_fault(lts, explanation.unreachable, lookup)
        return ExplanationCheck(target, "reachability", fault)
    fault = foreign or _search(explanation, lts, lookup, target, constants, run or Run())
    return ExplanationCheck(target, "search", fault)


def _search(
    explanation: Explanation, lts: LTS, lookup: Lookup, target: Target, constants: Constants, run: Run
) -> str | None:
    # Imported here so that a check by arithmetic loads no solver.
    from pyasp_bridge.theory.selection import Theory
    from pyasp_bridge.theory.user_files import check_user_files

    from .cores import WitnessCheck
    from .witness import Witness

    if not explanation.has_witness:
        return "the explanation has no witness"
    witness = Witness.of(
        (edge for names in explanation.edges if (edge := lookup.edge(*names)) is not None),
        [
            *(Disabled(lookup.states[state], lookup.labels[label]) for state, label in explanation.disabled),
            *(Distinct(lookup.states[state], lookup.states[other]) for state, other in explanation.distinct),
        ],
    )
    theory = Theory(constants=constants).without_rules
    if target.is_custom:
        check_user_files(target, theory, run)
    valid = WitnessCheck(lts, target, theory, run).core(witness)
    return None if valid else f"some {target} net meets the witness"
