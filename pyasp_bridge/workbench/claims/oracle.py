"""Answer the questions about one instance from the class definitions, with none of the rules loaded.

No answer is inferred from an inclusion between classes, for these are among the claims to be checked. A net found
earlier answers a question only after the verifier has found it to be in that question's class too.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial

from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.unfolding import Unfolding
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.regions.conditions import Condition, Disjoint, Exceeds, Overlap
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import decide, verified_net
from pyasp_bridge.theory.facts import label_facts
from pyasp_bridge.theory.selection import Theory, class_files
from pyasp_bridge.verifier.structure import target_fault
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.solvability import KnownEffects, specification

from .candidates import SmallPlace
from .postset_search import PostsetSearch, TooHardError
from .postsets import Fits, goes_by_postsets
from .questions import TRUE, Formula, Query, alternatives, holds
from .vocabulary import Facts

ANY_NET = Target("general")
_ANY_NET_SOLVES = Query(ANY_NET)
_LANGUAGES_REMEMBERED = 1 << 9


class _ClassFileAlone(Theory):
    def files(self, target: Target) -> list[str]:
        return class_files(target)


class Oracles:
    """The oracle about each instance of a run. What is learnt on the way serves the later ones."""

    def __init__(self, constants: Constants = (), time_limit: float | None = None, budget: Deadline = NEVER) -> None:
        self._effects = KnownEffects()
        self._new = partial(Oracle, constants=constants, time_limit=time_limit, budget=budget, run=self)
        self.fits: Callable[[Target, int], Fits] = lru_cache(None)(Fits)
        self.of_unfolding: Callable[[Instance], Oracle] = lru_cache(_LANGUAGES_REMEMBERED)(
            partial(self._new, effects=self._effects, separate_states=False)
        )

    def of(self, instance: Instance) -> "Oracle":
        return self._new(instance, self._effects)


class Oracle:
    """`constants` are for the user's class files. Past `time_limit` seconds on a question, it is undecided.

    Outside a `run`, each question goes to the general search, which makes that a check on the search by postsets.
    """

    def __init__(
        self,
        instance: Instance,
        effects: KnownEffects,
        constants: Constants = (),
        time_limit: float | None = None,
        *,
        budget: Deadline = NEVER,
        run: Oracles | None = None,
        separate_states: bool = True,
    ) -> None:
        self.instance, self._effects, self._time_limit, self._budget = instance, effects, time_limit, budget
        self._run, self._separate_states = run, separate_states
        self._theory = _ClassFileAlone(constants=constants)
        self._answers: dict[Query, bool] = {}
        self._nets: list[tuple[Target, Net, Callable[[Condition], bool]]] = []
        self._impossible: dict[Target, list[frozenset[Condition]]] = defaultdict(list)
        self._finders: dict[Target, RegionFinder] = {}

    @cached_property
    def spec(self) -> Specification:
        return specification(self.instance, self._separate_states)

    @cached_property
    def label_facts(self) -> Facts:
        return tuple(label_facts(self.spec))

    @cached_property
    def of_language(self) -> "Oracle":
        """About what synthesis up to language solves: the unfolded minimal automaton, without state separation."""
        deadline = self._deadline()
        automaton = minimal(self.instance.to_lts(), "language", deadline=deadline)
        unfolding = Instance.of_lts(Unfolding(automaton, deadline=deadline).grown())._replace(
            state_names=(), label_names=self.instance.label_names
        )
        if self._run:
            return self._run.of_unfolding(unfolding)
        return Oracle(unfolding, self._effects, self._theory.constants, self._time_limit, separate_states=False)

    def know(self, query: Query, answer: bool) -> None:
        self._answers[query] = answer

    def answer(self, query: Query) -> bool:
        """Raises UndecidedError at a limit."""
        answer = self._answers.get(query)
        if answer is None:
            if query.language:
                answer = self.of_language.answer(Query(query.target, query.formula))
            elif query == _ANY_NET_SOLVES:
                answer = self._effects.solvable(self.instance, self._separate_states)
            elif query.one_region:
                answer = self._has_region(query.target, query.formula)
            else:
                answer = self.net(query.target, query.formula) is not None
            self._answers[query] = answer
        return answer

    def net(self, target: Target, formula: Formula = TRUE) -> Net | None:
        """A verified net of the target that solves the instance and meets the formula, if there is one."""
        for origin, net, meets in self._nets:
            if holds(formula, meets) and _carries_over(net, origin, target):
                return net
        if not self.answer(_ANY_NET_SOLVES):
            return None
        deadline = self._deadline()
        for conditions in alternatives(formula):
            if any(known <= conditions for known in self._impossible[target]):
                continue
            if conditions and not self.answer(Query(target)):
                return None
            if found := self._search(target, conditions, deadline):
                return found
        return None

    def _deadline(self) -> Deadline:
        if self._budget.is_set and (self._time_limit is None or self._budget.remaining() < self._time_limit):
            return self._budget
        return Deadline(self._time_limit)

    @cached_property
    def _postsets(self) -> PostsetSearch:
        return PostsetSearch(self.instance, self._separate_states)

    def _search(self, target: Target, conditions: frozenset[Condition], deadline: Deadline) -> Net | None:
        question = Question(self.spec, target, self._theory, deadline, tuple(sorted(conditions)))
        regions = self._regions(question)
        if regions is None:
            self._impossible[target].append(conditions)
            return None
        net = verified_net(question, regions)
        if broken := [condition for condition in conditions if not net_meets(net, condition)]:
            raise InternalError(f"the net found for a claim breaks {broken[0]}")
        self._nets.append((target, net, cache(partial(net_meets, net))))
        return net

    def _regions(self, question: Question) -> list[Region] | None:
        target, deadline, instance = question.target, question.deadline, self.instance
        finder = partial(self._finder, target, deadline)
        if self._run and goes_by_postsets(target, instance.states, instance.labels):
            with suppress(TooHardError):
                fits = self._run.fits(target, instance.labels)
                places = self._postsets.places(target, question.required, fits, finder, deadline)
                return None if places is None else [*map(self._region, places)]
        regions = decide(question, finder=finder())
        return regions if isinstance(regions, list) else None

    def _region(self, place: SmallPlace) -> Region:
        return region_of(self.spec, (place.tokens,), dict(enumerate(place.consume)), dict(enumerate(place.produce)))

    def _has_region(self, target: Target, formula: Formula) -> bool:
        deadline, instance = self._deadline(), self.instance
        is_listed = self._run and goes_by_postsets(replace(target, plain=True), instance.states, instance.labels)
        for conditions in alternatives(formula):
            deadline.check()
            if is_listed and self._postsets.has_plain_region(target, conditions):
                return True
            if not (is_listed and target.is_plain):
                outcome = self._finder(target, deadline).find(Request(tuple(sorted(conditions))))
                if isinstance(outcome, Region):
                    return True
        return False

    def _finder(self, target: Target, deadline: Deadline) -> RegionFinder:
        """Regions depend on the side conditions alone, so many questions can share a finder and what it knows."""
        regions = target.without_class
        known = self._finders.get(regions)
        if known is None or (deadline.is_set and known.deadline is not deadline):
            self._finders[regions] = RegionFinder(self.spec, regions, deadline, Counter())
        return self._finders[regions]


def net_meets(net: Net, condition: Condition) -> bool:
    first, second = (net.transitions[label] for label in condition.arguments)
    weights = [(place.consume.get(first, 0), place.consume.get(second, 0)) for place in net.places]
    if isinstance(condition, Overlap | Disjoint):
        return any(map(all, weights)) is isinstance(condition, Overlap)
    return any(taken > other for taken, other in weights) is isinstance(condition, Exceeds)


def _carries_over(net: Net, origin: Target, target: Target) -> bool:
    within_bound = target.bound is None or (origin.bound is not None and origin.bound <= target.bound)
    return origin == target or (within_bound and not target.is_custom and not target_fault(net, target))
