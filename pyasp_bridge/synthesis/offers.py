"""The consumers to try first for an ordinary problem, as proposed by asp/search/offers.lp."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.regions.conditions import AtMost
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.solvers.asp import Core, Program
from pyasp_bridge.theory.facts import label_facts, net_facts

from .planner import Plan
from .question import Question


class Offers:
    """Each offer is a request that still lacks its problem."""

    def __init__(self, question: Question, plan: Plan) -> None:
        self._labels = question.spec.label_count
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

    def for_label(self, label: int) -> Iterator[Request]:
        """The chains through the label, shortest first; postsets already in use; all labels that it touches."""
        chains = sorted(map(self._chain, [label, *sorted(self._below[label])]), key=len)
        planned = [postset for postset in self._planned if label in postset]
        yield from map(self._offer, dict.fromkeys([*chains, *planned, frozenset({label, *self._touching[label]})]))

    def near(self, region: Region) -> Iterator[Request]:
        """Every chain, those that meet the region's consumers first."""
        chains = dict.fromkeys(map(self._chain, range(self._labels)))
        yield from map(self._offer, sorted(chains, key=lambda chain: -len(chain & region.consume.keys())))

    def _chain(self, label: int) -> frozenset[int]:
        return frozenset({label, *self._above[label]})

    def _offer(self, consumers: frozenset[int]) -> Request:
        # Neighbours in the chain suffice, since the order is transitive.
        rising = sorted(consumers, key=lambda label: (-len(self._above[label]), label))
        pairs = [pair for a, b in pairwise(rising) for pair in ((a, b), (b, a))]
        return Request(tuple(AtMost(a, b) for a, b in pairs if b in self._above[a]), consumers)
