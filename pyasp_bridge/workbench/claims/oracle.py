"""Answer the questions about one instance from the class definitions, with none of the rules loaded.

No answer is inferred from an inclusion between classes, for these are among the claims to be checked. A net found
earlier answers a question only after the verifier has found it to be in that question's class too.
"""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, lru_cache, partial

from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.unfolding import Unfolding
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import decide
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import WIDEST_CLASS, Constants, Target
from pyasp_bridge.models.tuning.workbench import PostsetSearchLimits, Reuse
from pyasp_bridge.regions.conditions import Condition
from pyasp_bridge.regions.finder import RegionFinder, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import verified_net
from pyasp_bridge.theory.facts import label_facts
from pyasp_bridge.theory.selection import Theory, class_files
from pyasp_bridge.verifier.structure import target_fault
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.solvability import KnownEffects, specification

from .candidates import SmallPlace
from .postset_search import PostsetSearch, TooHardError
from .postsets import Compatibility, goes_by_postsets
from .questions import TRUE, Formula, Query, alternatives, holds, net_meets
from .vocabulary import Facts

ANY_NET = Target(WIDEST_CLASS)
_ANY_NET_SOLVES = Query(ANY_NET)
_BY_POSTSETS = "postset search"


class _ClassFileAlone(Theory):
    def files(self, target: Target) -> list[str]:
        return class_files(target)


class Oracles:
    """One for each instance of a run. What is learnt on the way serves the later ones.

    `constants` are for the user's class files. Past `time_limit` seconds on a question, it is undecided.
    """

    def __init__(self, constants: Constants = (), time_limit: float | None = None, budget: Run | None = None) -> None:
        self.run, self._time_limit = budget or Run(), time_limit
        self.theory, self.effects = _ClassFileAlone(constants=constants), KnownEffects()
        self.compatibility: Callable[[Target, int], Compatibility] = cache(Compatibility)
        self.of_unfolding = lru_cache(self.run.tuned(Reuse).unfoldings)(lambda graph: Oracle(graph, self, False))

    @classmethod
    def by_synthesis_alone(cls, constants: Constants = ()) -> "Oracles":
        """These are a check on the search by postsets."""
        return cls(constants, None, Run(without=[_BY_POSTSETS]))

    def of(self, instance: Instance) -> "Oracle":
        return Oracle(instance, self, True)

    def run_for_a_question(self) -> Run:
        if self._time_limit is None or self.run.remaining() < self._time_limit:
            return self.run
        return self.run.with_time_limit(self._time_limit)


class Oracle:
    def __init__(self, instance: Instance, shared: Oracles, separate_states: bool) -> None:
        self.instance, self._shared, self._separate_states = instance, shared, separate_states
        self.run = shared.run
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
        run = self._shared.run_for_a_question()
        automaton = minimal(self.instance.to_lts(), "language", deadline=run)
        unfolding = Instance.of_lts(Unfolding(automaton, deadline=run).grown())
        return self._shared.of_unfolding(unfolding._replace(state_names=(), label_names=self.instance.label_names))

    def know(self, query: Query, answer: bool) -> None:
        self._answers[query] = answer

    def answer(self, query: Query) -> bool:
        """Raises UndecidedError at a limit."""
        answer = self._answers.get(query)
        if answer is None:
            if query.language:
                answer = self.of_language.answer(Query(query.target, query.formula))
            elif query == _ANY_NET_SOLVES:
                answer = self._shared.effects.solvable(self.instance, self._separate_states)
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
        run = self._shared.run_for_a_question()
        for conditions in alternatives(formula):
            if any(known <= conditions for known in self._impossible[target]):
                continue
            if conditions and not self.answer(Query(target)):
                return None
            if found := self._search(target, conditions, run):
                return found
        return None

    @cached_property
    def _by_postsets(self) -> PostsetSearch:
        return PostsetSearch(self.instance, self._separate_states)

    def _suits_postsets(self, plain: bool) -> bool:
        most = self.run.tuned(PostsetSearchLimits)
        has_few_labels = self.instance.labels <= (most.plain_labels if plain else most.weighted_labels)
        return self.run.uses(_BY_POSTSETS) and has_few_labels and self.instance.states <= most.states

    def _search(self, target: Target, conditions: frozenset[Condition], run: Run) -> Net | None:
        question = Question(self.spec, target, self._shared.theory, run=run, required=tuple(sorted(conditions)))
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
        target = question.target
        finder = partial(self._finder, target, question.run)
        if self._suits_postsets(target.is_plain) and goes_by_postsets(target):
            with suppress(TooHardError):
                fitting = self._shared.compatibility(target, self.instance.labels)
                places = self._by_postsets.places(target, question.required, fitting, finder, question.run)
                return None if places is None else [*map(self._region, places)]
        regions = decide(question, finder=finder())
        return regions if isinstance(regions, list) else None

    def _region(self, place: SmallPlace) -> Region:
        return region_of(self.spec, (place.tokens,), dict(enumerate(place.consume)), dict(enumerate(place.produce)))

    def _has_region(self, target: Target, formula: Formula) -> bool:
        run, lists_plain_regions = self._shared.run_for_a_question(), self._suits_postsets(plain=True)
        for conditions in alternatives(formula):
            run.check()
            if lists_plain_regions and self._by_postsets.has_plain_region(target, conditions):
                return True
            if lists_plain_regions and target.is_plain:
                continue
            if isinstance(self._finder(target, run).find(Request(tuple(sorted(conditions)))), Region):
                return True
        return False

    def _finder(self, target: Target, run: Run) -> RegionFinder:
        """Regions depend on the side conditions alone, so many questions can share a finder and what it knows."""
        regions = target.without_class
        if regions not in self._finders or self._finders[regions].run is not run:
            self._finders[regions] = RegionFinder(self.spec, regions, run)
        return self._finders[regions]


def _carries_over(net: Net, origin: Target, target: Target) -> bool:
    within_bound = target.bound is None or (origin.bound is not None and origin.bound <= target.bound)
    return origin == target or (within_bound and not target.is_custom and not target_fault(net, target))
