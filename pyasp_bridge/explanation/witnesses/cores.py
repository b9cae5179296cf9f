"""Check witnesses by the class definition alone, and shrink them by deletion."""

from collections.abc import Container
from dataclasses import dataclass, replace

import numpy as np

from pyasp_bridge.heuristics import decide
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Disabled
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.question import Failure, Question
from pyasp_bridge.theory.class_traits import demands_places
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.verifier.structure import arc_fault

from .witness import Part, Witness, states_of


def plainly_fit(lts: LTS, regions: list[Region], target: Target) -> bool:
    """Whether the arcs are those of a net of a built-in class. Some classes need their own file to tell."""
    places = (
        Place(str(number), 0, *({lts.labels[t]: w for t, w in arcs.items()} for arcs in (r.consume, r.produce)))
        for number, r in enumerate(regions)
    )
    return not (target.is_custom or target.reads_behaviour) and not arc_fault(Net(lts.labels, tuple(places)), target)


@dataclass(frozen=True)
class WitnessCheck:
    lts: LTS
    target: Target
    theory: Theory
    run: Run

    def part(self, witness: Witness, folded: Container[int] = ()) -> Part:
        return Part(self.lts, witness, self.target, self.run, folded)

    def question(self, part: Part) -> Question:
        return Question(part.spec, part.target, self.theory.without_rules, run=self.run)

    def failure(self, part: Part, *, in_class: bool = True) -> Failure | None:
        """Why no net meets the part, or None if one does. Without `in_class`, its structure is left free."""
        question = self.question(part)
        # Places found with no regard to the class mostly settle the matter, and need no grounding.
        outcome = decide(replace(question, target=part.target.without_class))
        if in_class and isinstance(outcome, list) and not plainly_fit(part.lts, outcome, part.target):
            outcome = decide(question, part.problems[: self.run.tuned(Explaining).problems_planned_at_once])
        return None if isinstance(outcome, list) else outcome

    def core(self, witness: Witness) -> Witness | None:
        """The items that a proof of the witness's validity uses, or None if it is not valid."""
        if not witness.problems and not (witness.edges and demands_places(self.target)):
            return None
        part = self.part(witness)
        failure = self.failure(part)
        return None if failure is None else part.used_by(failure)


def shrink(check: WitnessCheck, witness: Witness) -> tuple[Witness, bool]:
    """The last witness known to be valid, and whether it is minimal."""
    run, minimal = check.run, True
    try:
        if run.uses("nearby witnesses"):
            witness = _nearby(check, witness)
        kept, left_before = 0, _left(run)
        for item in (*reversed(witness.problems), *_farthest_first(check.lts, witness)):
            if item not in witness:
                continue
            try:
                smaller = check.core(witness.without(item))
            except UndecidedError:
                run.check()
                smaller, minimal = None, False
            if smaller:
                witness, kept, left_before = smaller, 0, _left(run)
            elif _is_hopeless(run, kept := kept + 1, len(witness), left_before):
                return witness, False
    except UndecidedError:
        minimal = False
    return witness, minimal


def _left(run: Run) -> float:
    return min(run.work_left, run.remaining() * SECOND)


def _is_hopeless(run: Run, kept: int, items: int, left_before: float) -> bool:
    """Whether the other items would take far too long, at the pace of those that were last kept in a row."""
    tuning, left = run.tuned(Explaining), _left(run)
    forecast = (left_before - left) / kept * (items - kept)
    return kept >= tuning.items_before_forecast and forecast > tuning.hopeless_factor * left


def _nearby(check: WitnessCheck, witness: Witness) -> Witness:
    """Rows sum over paths from the initial state, so they are long where the cause is often local."""
    lts, tuning = check.lts, check.run.tuned(Explaining)
    if len(witness.edges) <= tuning.nearby_above_edges or len(witness.problems) != 1:
        return witness
    problem = witness.problems[0]
    inside = np.zeros(len(lts.states), dtype=np.bool_)
    inside[list(states_of(problem))] = True
    shows = lts.label == (problem.label if isinstance(problem, Disabled) else -1)
    for _ in range(tuning.nearby_radius):
        touching = inside.take(lts.source) | inside.take(lts.target)
        inside[lts.source[touching]] = inside[lts.target[touching]] = True
        edges = np.flatnonzero(touching | (shows & inside.take(lts.source)))
        if len(edges) > tuning.nearby_most_edges:
            break
        if found := check.core(Witness(tuple(edges.tolist()), witness.problems)):
            return min(witness, found, key=len)
        if touching.all():
            break
    return witness


def _farthest_first(lts: LTS, witness: Witness) -> list[int]:
    """What is dropped first is gone for good, so this order keeps a witness close to its problems."""
    touching: dict[int, list[int]] = {}
    ends = {edge: (lts.source.data[edge], lts.target.data[edge]) for edge in witness.edges}
    for edge, states in ends.items():
        for state in states:
            touching.setdefault(state, []).append(edge)
    queue = [state for problem in witness.problems for state in states_of(problem)]
    reached: dict[int, None] = {}
    for state in queue:
        for edge in touching.pop(state, ()):
            reached[edge] = None
            queue += ends[edge]
    return list(reversed(reached | dict.fromkeys(witness.edges)))
