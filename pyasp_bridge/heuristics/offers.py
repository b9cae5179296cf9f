"""The consumers to try first for the place of an ordinary problem, as asp/search/offers.lp suggests them.

Say that a and b disable each other, and that b is enabled wherever a is. Then the places of b probably feed a too, and
a may have more of its own. So a problem of b is offered the consumers {a, b}, and one of a first {a}, then {a, b}.
Left to itself, the finder might give either a place that feeds some third label, which most classes would not allow.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.regions.conditions import AtMost, Disabled, Problem
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.search import Proposer, Search
from pyasp_bridge.theory.facts import label_facts, net_facts

if TYPE_CHECKING:
    from pyasp_bridge.synthesis.planner import Plan


class Offers(Proposer):
    name = "offers"

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._presets: _Presets | None = None

    def offers(self, problem: Problem, plan: "Plan | None") -> Iterator[Request]:
        if not isinstance(problem, Disabled):
            # A place that nothing consumes from fits into almost every class.
            yield Request((problem,), frozenset())
        if not plan or not self.question.spec.fixes_enabling:
            return
        if not self._presets or self._presets.plan is not plan:
            self._presets = _Presets(self.question, plan)
        presets = self._presets
        if isinstance(problem, Disabled):
            yield from (presets.request(problem, postset) for postset in presets.postsets_for(problem.label))
        elif isinstance(free := self.finder.find(Request((problem,))), Region):
            for request in (presets.request(problem, postset) for postset in presets.postsets_near(free)):
                yield Request((problem,)) if self.finder.meets(free, request) else request


class _Presets:
    """How the presets of the labels probably lie, given a plan."""

    def __init__(self, question: Question, plan: "Plan") -> None:
        from pyasp_bridge.solvers.asp import Core, Program

        self.plan, self._labels = plan, question.spec.label_count
        self._planned = [frozenset(region.consume) for region in plan.regions]
        arcs = [(region.consume, region.produce) for region in plan.regions]
        facts = [*label_facts(question.spec), *plan.relations, *net_facts(arcs)]
        files = [asp_file("nets/vocabulary.lp"), asp_file("search/offers.lp")]
        answer = Program(files, facts, question.run).solve()
        if isinstance(answer, Core):
            raise InternalError("search/offers.lp has no answer set")
        self._above: dict[int, set[int]] = defaultdict(set)
        self._below: dict[int, set[int]] = defaultdict(set)
        self._touching: dict[int, set[int]] = defaultdict(set)
        for lower, upper in answer.numbers("below"):
            self._above[lower].add(upper)
            self._below[upper].add(lower)
        for label, other in answer.numbers("touch"):
            self._touching[label].add(other)

    def postsets_for(self, label: int) -> list[frozenset[int]]:
        """The chains through the label, shortest first; postsets already in use; all labels that it touches."""
        chains = sorted(map(self._chain, [label, *sorted(self._below[label])]), key=len)
        planned = [postset for postset in self._planned if label in postset]
        return list(dict.fromkeys([*chains, *planned, frozenset({label, *self._touching[label]})]))

    def postsets_near(self, region: Region) -> list[frozenset[int]]:
        """Every chain, those that meet the region's consumers first."""
        chains = dict.fromkeys(map(self._chain, range(self._labels)))
        return sorted(chains, key=lambda chain: -len(chain & region.consume.keys()))

    def _chain(self, label: int) -> frozenset[int]:
        return frozenset({label, *self._above[label]})

    def request(self, problem: Problem, consumers: frozenset[int]) -> Request:
        # Neighbours in the chain suffice, since the order is transitive.
        rising = sorted(consumers, key=lambda label: (-len(self._above[label]), label))
        pairs = [pair for a, b in pairwise(rising) for pair in ((a, b), (b, a))]
        return Request((problem, *(AtMost(a, b) for a, b in pairs if b in self._above[a])), consumers)
