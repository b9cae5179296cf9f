"""Choose the arcs of the places for the hard problems, with asp/search/places.lp, and learn from failed regions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.regions.conditions import Condition
from pyasp_bridge.regions.finder import Refutation, RegionFinder
from pyasp_bridge.regions.region import Region
from pyasp_bridge.regions.rivals import enabled_together
from pyasp_bridge.solvers.asp import Core, Program
from pyasp_bridge.solvers.terms import Term, Text, numbers_in
from pyasp_bridge.theory.class_traits import negates, spare_places
from pyasp_bridge.theory.selection import EXTRAS_FILE, SEARCH_FILES, class_files

from .planned_places import PlannedPlaces
from .question import Misfit, Question

if TYPE_CHECKING:
    from clingo.ast import AST

# What search/extras.lp has to supply to a class that reads it.
_EXTRAS = ("weight", "heavy", "too_few_for_both")
# Where no number of spare places is known to be enough, so many are tried, or two for each label.
_MOST_SPARE = 8
_GENEROUS = 256
# The argument for a witness with up to so many problems may go through the cases in which they share places.
_FEW_PROBLEMS = 7


@dataclass(frozen=True)
class Plan:
    """Regions that fit together and solve the hard problems, and the preset relations that go with them."""

    regions: list[Region]
    relations: list[Term]


class Planner:
    def __init__(self, question: Question, finder: RegionFinder, *, steady: bool = False) -> None:
        """A `steady` planner tries the arcs of its last plan first, and spends no time on shrinking its cuts."""
        self._steady, self._last_arcs = steady, list[Term]()
        self._question, self._places = question, PlannedPlaces(question, finder, shrinks=not steady)
        self._cuts: list[Refutation] = []
        target, spec = question.target, question.spec
        if not spec.fixes_enabling and any(negates(target, name) for name in ("enabled_together", "too_few_for_both")):
            raise UndecidedError("a part of an LTS cannot show that two labels are never enabled together")
        self.enough = spare_places(target, spec.label_count, question.theory.constants)
        if question.place_limit is not None:
            self.enough = min(self.enough, question.place_limit)
        # To prove that a few places too few will not do is a pigeonhole problem, so it is best never to be short.
        self.spare = int(min(self.enough, max(2 * spec.label_count, _GENEROUS if self.enough < inf else _MOST_SPARE)))
        """How many places may be there for the class alone."""

    def learn(self, cuts: Iterable[Refutation]) -> None:
        """Cuts that are known beforehand, each of which spares a round."""
        self._cuts += cuts

    def forget_plan(self) -> None:
        self._last_arcs = []

    def plan(self, hard: list[Condition], tolerating: Sequence["AST"] = ()) -> Plan | Misfit:
        """`tolerating` has rules for the violations that are to be let pass."""
        while isinstance(outcome := self._plan(hard, tolerating), Misfit) and self.spare < self.enough:
            if self.enough == inf:
                raise UndecidedError(
                    f"no net was found with up to {self.spare} places for the demands of the class, "
                    "and its rules do not show how many are enough"
                )
            self.spare = int(min(self.enough, 2 * self.spare + 1))
        # The planner hands out permissions, such as for unequal weights. A user's class may insist that they be used.
        target = self._question.target
        is_loose = target.is_custom and (not target.is_plain or target.reads_behaviour) and not tolerating
        if isinstance(outcome, Plan) and is_loose and (clashes := self._question.clashes(outcome.regions)):
            raise UndecidedError(f"the search cannot steer weights and tokens clear of the violation {clashes[0].name}")
        return outcome

    def program(
        self,
        hard: list[Condition],
        more: Sequence[str] = (),
        told: Sequence[Term] = (),
        statements: Sequence["AST"] = (),
    ) -> Program:
        """The choice of places, with no cut yet. It may have `more` files, and be `told` more facts."""
        question, target = self._question, self._question.target
        facts = [*question.theory.facts(question.spec, target), *question.restriction_facts()]
        facts += [*question.setting_facts(), *(("hard", problem) for problem in hard)]
        if question.is_restricted:
            facts.append(("switched_off", "without_loss"))
        if question.place_limit is not None:
            facts.append(("place_limit", question.place_limit))
        if target.reads("produces"):
            facts.append("producers_matter")
        extras: list[Term] = [("class_reads", name) for name in _EXTRAS if target.reads(name)]
        extras += [("spare_places", self.spare)] * (self.spare > 0)
        # A part yields no relations, so parsing the rules would be most of the work and all in vain.
        idle = not (question.spec.fixes_enabling or target.is_custom or question.theory.rule_files)
        theory = class_files(target) if idle else question.theory.files(target)
        files = [*theory, *map(asp_file, (*SEARCH_FILES, *[EXTRAS_FILE] * bool(extras), *more))]
        options = ["--heuristic=Domain", *question.theory.options]
        return Program(files, [*facts, *extras, *told], question.run, options=options, statements=statements)

    def teach(self, program: Program, cuts: Sequence[Refutation], first: int = 0) -> None:
        """Cut number n is in force where learned(n) is assumed."""
        if parts := [("cut", number) for number in range(first, len(cuts))]:
            facts = [
                ("in_cut", number, self._places.term_in_cut(condition))
                for _, number in parts
                for condition in sorted(cuts[number].blamed)
            ]
            program.ground(parts, facts)

    def _plan(self, hard: list[Condition], tolerating: Sequence["AST"]) -> Plan | Misfit:
        told, name = list(self._last_arcs), self._question.target.name
        if name and len(hard) > _FEW_PROBLEMS and not self._question.spec.is_rooted:
            told.append(("many_problems_in", Text(name)))
        program = self.program(hard, told=told, statements=tolerating)
        self.teach(program, self._cuts)
        while True:
            self._question.run.stats["preset searches"] += 1
            answer = program.solve(("learned", number) for number in range(len(self._cuts)))
            if isinstance(answer, Core):
                return self._misfit(hard, answer)
            outcomes = list(self._places.regions_for(answer))
            failures = [outcome for outcome in outcomes if isinstance(outcome, Refutation)]
            if not failures:
                if self._steady:
                    self._last_arcs = [("consumed_before", *arc) for arc in answer.arguments("consumes")]
                relations: list[Term] = [
                    (name, *pair) for name in ("disjoint", "equal", "included") for pair in sorted(answer.numbers(name))
                ]
                return Plan([outcome for outcome in outcomes if isinstance(outcome, Region)], relations)
            known = len(self._cuts)
            self._cuts += failures
            self._question.run.stats["cuts learned"] += len(failures)
            self.teach(program, self._cuts, known)

    def _misfit(self, hard: list[Condition], core: Core) -> Misfit:
        cuts = tuple(self._cuts[number] for number in sorted(numbers_in(("", *core.assumptions))))
        shown = enabled_together(self._question.spec).values() if self._question.target.reads_behaviour else ()
        return Misfit(tuple(hard), cuts, tuple(sorted({edge for pair in shown for edge in pair.arguments})))
