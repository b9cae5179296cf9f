"""Go through the arcs that the cuts of a misfit leave open, until each case breaks a cut or the class."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Ample, AtMost, Closing, Condition, Disabled, Light, OnArcs, Problem
from pyasp_bridge.regions.finder import Refutation
from pyasp_bridge.solvers.asp import Answer, Core
from pyasp_bridge.solvers.terms import Compound, Term, name_of, numbers_in
from pyasp_bridge.synthesis.planner import Planner
from pyasp_bridge.synthesis.question import Misfit, Question


class Feature(NamedTuple):
    """The place for the problem with this number has a property of explain/suppositions.lp, or lacks it."""

    place: int
    property: Compound
    holds: bool

    def opposite(self) -> "Feature":
        return self._replace(holds=not self.holds)


@dataclass(frozen=True)
class Forbidden:
    """The class has no net with such places, given the cuts that bind the places which it demands."""

    uses: frozenset[Feature]
    cuts: tuple[Refutation, ...] = ()


@dataclass(frozen=True)
class CaseSplit:
    """Given the `premises`, the cut leaves these cases for the place. With none, it is broken already."""

    uses: frozenset[Feature]
    cut: Refutation
    place: int
    premises: tuple[Feature, ...]
    cases: tuple[tuple[Feature, "Forbidden | CaseSplit"], ...]


class _Ban(NamedTuple):
    """By the cut, the place cannot have all these features."""

    cut: Refutation
    place: int
    features: tuple[Feature, ...]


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
        self._problems, self._lts = problems, question.spec.lts
        self._cases_left = question.run.tuned(Explaining).most_cases
        self._bans = [ban for cut in misfit.cuts for ban in self._bans_by(cut)]
        planner = Planner(question, question.new_finder())
        planner.spare = int(planner.enough)
        asked = {("open_question", *self._atom(feature)) for ban in self._bans for feature in ban.features}
        self._program = planner.program(list(problems), ["explain/suppositions.lp"], sorted(asked, key=repr))
        # A demanded place has no name, so the cuts that bind every place stay with the solver.
        self._general = [cut for cut in misfit.cuts if planner.spare and cut.blamed.isdisjoint(problems)]
        planner.teach(self._program, self._general)

    def refute(self, known: tuple[Feature, ...]) -> Forbidden | CaseSplit:
        if self._cases_left < 0:
            raise _NoShortTreeError
        self._cases_left -= 1
        for cut, place, features in self._bans:
            if set(features) <= set(known):
                return CaseSplit(frozenset(features), cut, place, features, ())
        if not (broken := self._broken_by_some_plan(known)):
            return self._forbidden(known)
        cut, place, features = min(broken, key=lambda ban: len(set(ban.features) - set(known)))
        premises = tuple(feature for feature in features if feature in known)
        uses, cases = set(premises), []
        for case in (feature.opposite() for feature in features if feature not in known):
            inner = self.refute((*known, case))
            if case not in inner.uses:
                return inner
            uses |= inner.uses - {case}
            cases.append((case, inner))
        return CaseSplit(frozenset(uses), cut, place, premises, tuple(cases))

    def _broken_by_some_plan(self, known: tuple[Feature, ...]) -> list[_Ban]:
        """Nothing if there is no plan. The general cuts come last, so that a named place is argued about by name."""
        for general in dict.fromkeys((0, len(self._general))):
            if isinstance(answer := self._solve([*known, *range(general)]), Core):
                return []
            true = set(answer.arguments("place_has"))
            if broken := [ban for ban in self._bans if all((self._atom(f) in true) == f.holds for f in ban.features)]:
                return broken
        raise _NoShortTreeError

    def _forbidden(self, known: tuple[Feature, ...]) -> Forbidden:
        needed: list[Feature | int] = [*range(len(self._general)), *reversed(known)]
        for item in list(needed):
            if isinstance(self._solve(rest := [other for other in needed if other != item]), Core):
                needed = rest
        features = frozenset(item for item in needed if isinstance(item, Feature))
        return Forbidden(features, tuple(self._general[item] for item in needed if isinstance(item, int)))

    def _solve(self, items: list[Feature | int]) -> Answer | Core:
        """A number stands for one of the general cuts."""
        return self._program.solve(
            ("learned", item) if isinstance(item, int) else ("supposed_to", *self._atom(item), int(item.holds))
            for item in items
        )

    def _atom(self, feature: Feature) -> tuple[Term, Term]:
        what: Term = feature.property
        if name_of(what) == "same":
            what = ("problem", self._problems[numbers_in(what)[0]])
        return self._problems[feature.place], "heavy" if what == ("heavy",) else what

    def _bans_by(self, cut: Refutation) -> Iterator[_Ban]:
        solved = [number for number, problem in enumerate(self._problems) if problem in cut.blamed]
        for place in solved[:1] or range(len(self._problems)):
            features = [Feature(place, ("same", other), True) for other in solved[1:]]
            features += (feature_of(place, c, self._lts) for c in sorted(cut.blamed) if not isinstance(c, Problem))
            problem = self._problems[place]
            given = Feature(place, ("consumes", problem.label), True) if isinstance(problem, Disabled) else None
            if given is None or given.opposite() not in features:
                yield _Ban(cut, place, tuple(dict.fromkeys(feature for feature in features if feature != given)))


def feature_of(place: int, condition: Condition, lts: LTS) -> Feature:
    if isinstance(condition, AtMost):
        return Feature(place, ("exceeds", *condition.arguments), False)
    if isinstance(condition, Ample):
        return Feature(place, ("too_few", *sorted(lts.label[list(condition.arguments)].tolist())), False)
    if isinstance(condition, Light):
        return Feature(place, ("heavy",), False)
    assert isinstance(condition, OnArcs)
    return Feature(place, (condition.name.removeprefix("not_"), condition.label), not isinstance(condition, Closing))
