"""The reason as the search left it: a sentence, and a witness that has not been shrunk.

Once a failure is proved, no limit turns it back into "unknown".
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf
from typing import TYPE_CHECKING

from pyasp_bridge.graphs.defects import Defect, Nondeterminism
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Distinct
from pyasp_bridge.synthesis.question import Failure, Misfit, Question, Unsolvable

from .witnesses.witness import Witness, has_folded_edges, is_folded, used_by
from .wording.phrases import Names, for_bounded_nets, misfit_summary, unsolvable_summary, with_violation

if TYPE_CHECKING:
    from .wording.rule_argument import RuleArgument

_TRY_EXPLAIN = "`petrasp explain` searches longer"


def reason_for_defect(lts: LTS, defect: Defect) -> Explanation:
    names = Names(lts)
    if isinstance(defect, Nondeterminism):
        state, label = names.state(int(lts.source[defect.edge])), names.label(int(lts.label[defect.edge]))
        one, other = (names.state(end) for end in lts.target[defect.edge : defect.edge + 2].tolist())
        summary = f"the LTS is not deterministic: label {label} leads from state {state} to both {one} and {other}"
        steps = (f"In a net, firing {label} in one marking leads to one marking, so {one} and {other} cannot differ.",)
        return witness_of_branching(lts, defect).named(lts, Explanation(summary, steps=steps))
    others = defect.count - 1
    more = f", nor can {others:,} other{'s' * (others > 1)}" if others else ""
    return Explanation(
        f"state {names.state(defect.state)} cannot be reached from the initial state {names.state(lts.initial)}{more}",
        steps=("A reachability graph has reachable states only. --prune-unreachable drops the others.",),
        unreachable=lts.states[defect.state],
    )


def witness_of_branching(lts: LTS, defect: Nondeterminism) -> Witness:
    edges = defect.edge, defect.edge + 1
    return Witness(edges, (Distinct(*(int(lts.target[edge]) for edge in edges)),))


@dataclass(frozen=True)
class Outline:
    """The cause in a sentence, a valid witness as the search left it, and any derivation by the rules."""

    lts: LTS
    summary: str
    witness: Witness | None
    by_rules: "RuleArgument | None" = None
    notes: tuple[str, ...] = ()
    """Why there is no witness, if there is none."""

    @property
    def explanation(self) -> Explanation:
        words = Explanation(self.summary)
        if self.by_rules:
            words = replace(words, rules=self.by_rules.rules, steps=tuple(self.by_rules.steps))
        return self.witness.named(self.lts, words) if self.witness else words


def outline(question: Question, failure: Failure, *, thorough: bool = True) -> Outline:
    """Unless it is `thorough`, little is spent on a witness that the search did not leave behind."""
    spec = question.spec
    if isinstance(failure, Unsolvable):
        used = used_by(spec, failure)
        found = Outline(spec.lts, unsolvable_summary(spec.lts, failure.problem, question.target), used)
    else:
        with question.run.stage("a witness"):
            found = _outline_of_misfit(question, failure, thorough)
    return replace(found, summary=for_bounded_nets(found.summary)) if _needs_bound(spec, found) else found


def brief_cause(spec: Specification, failure: Failure) -> str:
    """For a row of a table."""
    cause = "the places needed do not fit the class"
    if isinstance(failure, Unsolvable):
        cause = f"no place can {Names(spec.lts).task(failure.problem)}"
    return for_bounded_nets(cause) if has_folded_edges(spec) else cause


def _needs_bound(spec: Specification, found: Outline) -> bool:
    if found.by_rules or not found.witness:
        return has_folded_edges(spec)
    return any(is_folded(spec, edge) for edge in found.witness.edges)


def _outline_of_misfit(question: Question, misfit: Misfit, thorough: bool) -> Outline:
    """A witness may not lean on the rules, so it can be far harder to find than the verdict."""
    # Imported here because the unconstrained classes need no clingo.
    from pyasp_bridge.theory.derivation import derive

    from .witnesses.first_witness import witness_of_misfit
    from .witnesses.violations import unavoidable
    from .wording.rule_argument import argument_from

    spec, run, tuning = question.spec, question.run, question.run.tuned(Explaining)
    much = inf if run.is_set else tuning.witness_work
    work = much if thorough else tuning.quick_witness_work
    by_rules = witness = violation = None
    # This is what stands if a budget ends the block.
    lack = f"the search for one was given up; {'--time-limit sets how long it may take' if thorough else _TRY_EXPLAIN}"
    try:
        with run.budget(much):
            by_rules = argument_from(spec, misfit.derivation or derive(spec, question.target, question.theory, run))
            shown = (by_rules.examples.witness, by_rules.labels) if by_rules else None
            with run.budget(work):
                witness = witness_of_misfit(question, misfit, shown)
                if witness is None and not question.theory.rule_files:
                    raise InternalError("the rules refute an LTS that the class definition admits")
                lack = "only your rules are to blame" if witness is None else "no part of the LTS is to blame"
    except UndecidedError as limit:
        lack = str(limit)
    problems = (witness or used_by(spec, misfit)).problems
    if question.target.is_custom:
        with suppress(UndecidedError), run.budget(work):
            violation = unavoidable(replace(question, theory=question.theory.without_rules), problems)
    summary = by_rules.summary if by_rules else misfit_summary(spec.lts, problems)
    notes = () if witness else (f"there is no witness: {lack}",)
    return Outline(spec.lts, with_violation(summary, violation, Names(spec.lts)), witness, by_rules, notes)
