"""Choose the arcs of the places for the hard problems, with asp/search/places.lp, and learn from failed regions.

Say that a must be disabled in state 1 and in state 2, and the class allows no two postsets to cross. The planner's
first answer set gives each problem a place that feeds a alone. The finder has no such region for state 1, and shrinks
its proof to the *cut* "disable a in 1, not_consumes(b)": any place for that problem feeds b too. The next answer set
obeys the cut, and a second failure teaches "disable a in 2, not_consumes(c)". The postsets {a, b} and {a, c} cross, so
the planner widens one to {a, b, c}. If a region has these arcs, that is the plan. If cuts forbid both ways to widen, no
answer set is left, and the cuts prove that there is no net.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from math import inf
from typing import TYPE_CHECKING, TypeVar

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.tuning.search import Planning
from pyasp_bridge.regions.conditions import (
    Ample,
    AtMost,
    Condition,
    Consumes,
    InWords,
    Light,
    NotProduces,
    OnArcs,
    Produces,
    condition_of,
)
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.regions.rivals import Pair, enabled_together, shortages
from pyasp_bridge.solvers.asp import Answer, Core, Program
from pyasp_bridge.solvers.terms import Term, numbers_in
from pyasp_bridge.theory.class_traits import names_each_demand, negates, spare_places
from pyasp_bridge.theory.selection import EXTRAS_FILE, SEARCH_FILES, class_files

from .question import Misfit, Question

if TYPE_CHECKING:
    from clingo.ast import AST

# What search/extras.lp has to supply to a class that reads it.
_EXTRAS = ("weight", "heavy", "too_few_for_both")

_Item = TypeVar("_Item", int, Condition)


@dataclass(frozen=True)
class Plan:
    """Regions that fit together and solve the hard problems, and the preset relations that go with them."""

    regions: list[Region]
    relations: list[Term]


class Planner:
    def __init__(self, question: Question, finder: RegionFinder, *, steady: bool = False) -> None:
        """A `steady` planner tries the arcs of its last plan first, and spends no time on shrinking its cuts."""
        self._steady, self._last_arcs = steady, list[Term]()
        self._question, self._places = question, _PlannedPlaces(question, finder, shrinks=not steady)
        self._cuts: list[Refutation] = []
        self._work_a_problem = 0.0
        self.postponed: list[Term] = []
        """Violations that a plan may have for now. A failure in spite of that is a failure."""
        target, spec = question.target, question.spec
        if not spec.fixes_enabling and any(negates(target, name) for name in ("enabled_together", "too_few_for_both")):
            raise UndecidedError("a part of an LTS cannot show that two labels are never enabled together")
        self._tuning = question.run.tuned(Planning)
        self._for_all_demands = spare_places(target, spec.label_count, question.theory.constants)
        self.spare = self._generous
        """How many places may be there for the class alone."""

    @property
    def enough(self) -> float:
        """With so many spare places, a failure is a proof."""
        question = self._question
        saved = len(self.postponed) if self.postponed and names_each_demand(question.target) else 0
        return min(max(0, self._for_all_demands - saved), inf if question.place_limit is None else question.place_limit)

    @property
    def _generous(self) -> int:
        # To prove that a few places too few will not do is a pigeonhole problem, so it is best not to be short.
        most = self._tuning.spare_if_known if self.enough < inf else self._tuning.spare_if_unknown
        return int(min(self.enough, max(2 * self._question.spec.label_count, most)))

    def learn(self, cuts: Iterable[Refutation]) -> None:
        """Cuts that are known beforehand, each of which spares a round."""
        self._cuts += cuts

    def postpone_demands(self) -> None:
        """Those that the net without places fails. The places of ordinary problems meet most of them."""
        self.postponed, self.spare = [clash.term for clash in self._question.clashes([]) if clash.term is not None], 0

    def demand(self, violations: Collection[object]) -> None:
        """These are no longer let pass. Each probably takes one more place at most."""
        self.postponed = [term for term in self.postponed if term not in violations]
        self.spare = max(self.spare, min(self._generous, self.spare + len(violations)))

    def forget_plan(self) -> None:
        self._last_arcs = []

    def plan(self, hard: list[Condition], tolerating: Sequence["AST"] = ()) -> Plan | Misfit:
        """`tolerating` has rules for the violations that are to be let pass."""
        while isinstance(outcome := self._plan(hard, tolerating), Misfit) and self.spare < self.enough:
            if self.enough == inf and self.spare >= self._generous:
                raise UndecidedError(
                    f"no net was found with up to {self.spare} places for the demands of the class, "
                    "and its rules do not show how many are enough"
                )
            self.spare = int(min(self.enough, max(self._generous, 2 * self.spare + 1)))
        # The planner hands out permissions, such as for unequal weights. A user's class may insist that they be used.
        target = self._question.target
        is_loose = target.is_custom and (not target.is_plain or target.reads_behaviour) and not tolerating
        for clash in self._question.clashes(outcome.regions) if isinstance(outcome, Plan) and is_loose else ():
            if clash.term not in self.postponed:
                raise UndecidedError(f"the search cannot steer weights and tokens clear of the violation {clash.name}")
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
        question, run, told = self._question, self._question.run, list(self._last_arcs)
        if len(hard) > self._tuning.few_problems and not question.spec.is_rooted and question.target.allows("copies"):
            told.append("may_copy_places")
        told += [("tolerated_violation", term) for term in self.postponed]
        run.stats["hard problems"] = len(hard)
        run.log("rules and planner, on %d hard problems and %d cuts", len(hard), len(self._cuts))
        # Grounding cannot be stopped. So a budget ends here if the last plan suggests that this one would overdraw it.
        if (forecast := self._work_a_problem * len(hard)) > run.work_left:
            run.spend(forecast)
        before = run.work
        program = self.program(hard, told=told, statements=tolerating)
        self.teach(program, self._cuts)
        while True:
            run.stats["preset searches"] += 1
            answer = program.solve(("learned", number) for number in range(len(self._cuts)))
            if isinstance(answer, Core):
                run.log("no answer set; %d of %d cuts take part", len(answer.assumptions), len(self._cuts))
                return self._misfit(hard, answer)
            outcomes = list(self._places.regions_for(answer))
            failures = [outcome for outcome in outcomes if isinstance(outcome, Refutation)]
            if not failures:
                if self._steady:
                    self._last_arcs = [("consumed_before", *arc) for arc in answer.arguments("consumes")]
                relations: list[Term] = [
                    (name, *pair) for name in ("disjoint", "equal", "included") for pair in sorted(answer.numbers(name))
                ]
                self._work_a_problem = (run.work - before) / max(1, len(hard), self._tuning.few_problems)
                run.log(
                    "%d places planned, with %d cuts; the rules relate %d pairs of presets",
                    len(outcomes),
                    len(self._cuts),
                    len(relations),
                )
                return Plan([outcome for outcome in outcomes if isinstance(outcome, Region)], relations)
            for cut in failures:
                run.log("cut: no place can %s", InWords(question.spec.lts, cut.blamed), detail=True)
            known = len(self._cuts)
            self._cuts += failures
            run.stats["cuts learned"] += len(failures)
            self.teach(program, self._cuts, known)

    def _misfit(self, hard: list[Condition], core: Core) -> Misfit:
        cuts = tuple(self._cuts[number] for number in sorted(numbers_in(("", *core.assumptions))))
        shown = enabled_together(self._question.spec).values() if self._question.target.reads_behaviour else ()
        return Misfit(tuple(hard), cuts, tuple(sorted({edge for pair in shown for edge in pair.arguments})))


class _PlannedPlaces:
    """Looks for the regions with the arcs that an answer set has chosen."""

    def __init__(self, question: Question, finder: RegionFinder, *, shrinks: bool) -> None:
        self._shrinks = shrinks
        self._question, self._finder, self._target = question, finder, question.target

    def regions_for(self, answer: Answer) -> Iterator[Region | Refutation]:
        """For each place a region, or a refutation. A shrunk one has no condition to spare."""
        target = self._target
        problems = _by_place(answer, "solves", condition_of)
        problems |= {condition_of(place): [] for (place,) in answer.arguments("spare_in_use")}
        consumers, producers = (_by_place(answer, name, _label) for name in ("consumes", "produces"))
        outweighs, heavy, short = (set(answer.arguments(name)) for name in ("outweighs", "heavy", "too_few_for_both"))
        seen: set[Request] = set()
        for place in sorted(problems):
            conditions = list(problems[place])
            if not self._question.arcs_matter:
                yield self._find(self._finder, Request(tuple(conditions)), ())
                continue
            conditions += map(Consumes, consumers[place])
            if target.reads("produces"):
                conditions += [
                    Produces(label) if label in producers[place] else NotProduces(label)
                    for label in range(self._question.spec.label_count)
                ]
            pairs = list(permutations(consumers[place], 2))
            if not target.is_plain:
                conditions += [AtMost(a, b) for a, b in pairs if (place, a, b) not in outweighs]
            is_light = not target.is_plain and target.reads("heavy") and (place,) not in heavy
            served = {pair for pair in pairs if (place, *pair) not in short} if target.reads("too_few_for_both") else ()
            request = Request(tuple(conditions), frozenset(consumers[place]))
            outcome = self._find(self._plain_finder if is_light else self._finder, request, served)
            if isinstance(outcome, Region):
                # Spare places may be alike, and regions are told apart by identity.
                arcs = outcome.consume, outcome.produce
                yield outcome if problems[place] else region_of(self._question.spec, outcome.initial, *arcs)
            elif request not in seen:
                seen.add(request)
                yield replace(outcome, blamed=outcome.blamed | {Light()}) if is_light else outcome

    def term_in_cut(self, condition: Condition) -> Term:
        """How search/places.lp and search/extras.lp know a condition."""
        if isinstance(condition, Ample):
            return ("enough_for_both", *self._question.spec.lts.label[list(condition.arguments)].tolist())
        return condition if isinstance(condition, OnArcs | Light) else ("problem", condition)

    def _find(self, finder: RegionFinder, request: Request, served: Collection[Pair]) -> Region | Refutation:
        """The region has enough for each `served` pair at once. Rows for that are added as they are broken."""
        while isinstance(outcome := finder.find(request), Region):
            lacking = [row for pair, row in shortages(finder.spec, outcome) if pair in served] if served else []
            if not lacking:
                return outcome
            request = replace(request, conditions=(*request.conditions, *lacking))
        return finder.shrink(outcome) if self._shrinks else outcome

    @cached_property
    def _plain_finder(self) -> RegionFinder:
        question = self._question
        return RegionFinder(question.spec, replace(self._target, plain=True), question.run)


def _by_place(answer: Answer, name: str, read: Callable[[Term], _Item]) -> dict[Condition, list[_Item]]:
    """A place is named after its own problem."""
    grouped = defaultdict(list)
    for place, item in sorted((condition_of(place), read(item)) for place, item in answer.arguments(name)):
        grouped[place].append(item)
    return grouped


def _label(term: Term) -> int:
    assert isinstance(term, int)
    return term
