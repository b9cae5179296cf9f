"""Go through the arcs that the cuts of a misfit leave open, until each case breaks a cut or the class."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Ample, AtMost, Closing, Condition, Disabled, Light, OnArcs, Problem
from pyasp_bridge.regions.finder import Refutation
from pyasp_bridge.solvers.asp import Answer, Core
from pyasp_bridge.solvers.terms import Compound, Term, name_of, numbers_in
from pyasp_bridge.synthesis.planner import Planner
from pyasp_bridge.synthesis.question import Misfit, Question


class Supposition(NamedTuple):
    """The place for the problem with this number has a property of explain/suppositions.lp, or lacks it."""

    place: int
    property: Compound
    holds: bool

    def opposite(self) -> "Supposition":
        return self._replace(holds=not self.holds)


@dataclass(frozen=True)
class Forbidden:
    """The class has no net with such places, given the cuts that bind the places which it demands."""

    uses: frozenset[Supposition]
    cuts: tuple[Refutation, ...] = ()


@dataclass(frozen=True)
class CaseSplit:
    """Given the `premises`, the cut leaves these cases for the place. With none, it is broken already."""

    uses: frozenset[Supposition]
    cut: Refutation
    place: int
    premises: tuple[Supposition, ...]
    cases: tuple[tuple[Supposition, "Forbidden | CaseSplit"], ...]


class _NoShortTreeError(Exception):
    pass


def case_tree(question: Question, misfit: Misfit, problems: list[Problem]) -> Forbidden | CaseSplit | None:
    """Place n solves problem n. None if there are too many cases."""
    try:
        return _Cases(question, misfit, problems).refute(())
    except _NoShortTreeError:
        return None


class _Cases:
    def __init__(self, question: Question, misfit: Misfit, problems: list[Problem]) -> None:
        self._problems, self._labels = problems, question.spec.lts.label
        self._cases_left = question.run.tuned(Explaining).most_cases
        self._bans = [ban for cut in misfit.cuts for ban in self._bans_by(cut)]
        planner = Planner(question, question.new_finder())
        planner.spare = int(planner.enough)
        asked = {
            ("open_question", *self._atom(supposition))
            for _, _, suppositions in self._bans
            for supposition in suppositions
        }
        self._program = planner.program(list(problems), ["explain/suppositions.lp"], sorted(asked, key=repr))
        # A demanded place has no name, so the cuts that bind every place stay with the solver.
        self._general = [cut for cut in misfit.cuts if planner.spare and cut.blamed.isdisjoint(problems)]
        planner.teach(self._program, self._general)

    def refute(self, known: tuple[Supposition, ...]) -> Forbidden | CaseSplit:
        if self._cases_left < 0:
            raise _NoShortTreeError
        self._cases_left -= 1
        for cut, place, suppositions in self._bans:
            if set(suppositions) <= set(known):
                return CaseSplit(frozenset(suppositions), cut, place, suppositions, ())
        # The general cuts are brought in last, so that a named place is argued about by its name.
        for general in dict.fromkeys((0, len(self._general))):
            answer = self._solve([*known, *range(general)])
            if isinstance(answer, Core):
                return self._forbidden(known)
            true = set(answer.arguments("place_has"))
            if broken := [ban for ban in self._bans if all((self._atom(c) in true) == c.holds for c in ban[2])]:
                break
        else:
            raise _NoShortTreeError
        cut, place, suppositions = min(broken, key=lambda ban: len(set(ban[2]) - set(known)))
        premises = tuple(supposition for supposition in suppositions if supposition in known)
        uses, cases = set(premises), []
        for case in (supposition.opposite() for supposition in suppositions if supposition not in known):
            inner = self.refute((*known, case))
            if case not in inner.uses:
                return inner
            uses |= inner.uses - {case}
            cases.append((case, inner))
        return CaseSplit(frozenset(uses), cut, place, premises, tuple(cases))

    def _forbidden(self, known: tuple[Supposition, ...]) -> Forbidden:
        needed: list[Supposition | int] = [*range(len(self._general)), *reversed(known)]
        for item in list(needed):
            if isinstance(self._solve(rest := [other for other in needed if other != item]), Core):
                needed = rest
        suppositions = frozenset(item for item in needed if isinstance(item, Supposition))
        return Forbidden(suppositions, tuple(self._general[item] for item in needed if isinstance(item, int)))

    def _solve(self, items: list[Supposition | int]) -> Answer | Core:
        """A number stands for one of the general cuts."""
        return self._program.solve(
            ("learned", item) if isinstance(item, int) else ("supposed_to", *self._atom(item), int(item.holds))
            for item in items
        )

    def _atom(self, supposition: Supposition) -> tuple[Term, Term]:
        what: Term = supposition.property
        if name_of(what) == "same":
            what = ("problem", self._problems[numbers_in(what)[0]])
        return self._problems[supposition.place], "heavy" if what == ("heavy",) else what

    def _bans_by(self, cut: Refutation) -> Iterator[tuple[Refutation, int, tuple[Supposition, ...]]]:
        """For each place that the cut is about, the suppositions that cannot all be true."""
        solved = [number for number, problem in enumerate(self._problems) if problem in cut.blamed]
        for place in solved[:1] or range(len(self._problems)):
            suppositions = [Supposition(place, ("same", other), True) for other in solved[1:]]
            suppositions += (self._supposition(place, c) for c in sorted(cut.blamed) if not isinstance(c, Problem))
            problem = self._problems[place]
            given = Supposition(place, ("consumes", problem.label), True) if isinstance(problem, Disabled) else None
            if given is None or given.opposite() not in suppositions:
                yield (
                    cut,
                    place,
                    tuple(dict.fromkeys(supposition for supposition in suppositions if supposition != given)),
                )

    def _supposition(self, place: int, condition: Condition) -> Supposition:
        if isinstance(condition, AtMost):
            return Supposition(place, ("exceeds", *condition.arguments), False)
        if isinstance(condition, Ample):
            return Supposition(place, ("too_few", *sorted(self._labels[list(condition.arguments)].tolist())), False)
        if isinstance(condition, Light):
            return Supposition(place, ("heavy",), False)
        assert isinstance(condition, OnArcs)
        return Supposition(
            place, (condition.name.removeprefix("not_"), condition.label), not isinstance(condition, Closing)
        )
