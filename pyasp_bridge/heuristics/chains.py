"""Look for problems of one label of which none can have the narrowest place. asp/search/chain.lp decides.

Where postsets nest, those of one label's places form a *chain*, and the planner would try each order of them. But the
narrowest alone decides. Say that each place that disables t in state 1 must feed b, and each that does so in state 2
must feed a, while state 1 enables a and state 2 enables b. A plain place is empty in the state of its problem, so the
first cannot feed a, nor the second b. Then neither is the narrower one, and there is no net.

So let a set of problems *bar* the labels that are enabled in their states. A problem that has a place without barred
consumers is taken out of the set, which bars fewer labels, and so on. If some are left, they are what is sought.
"""

from collections import Counter
from collections.abc import Sequence

from pyasp_bridge.graphs.state_sets import StateSet, first_member, members
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.tuning.search import Proposing
from pyasp_bridge.regions.conditions import Condition, Disabled, NotConsumes
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.synthesis.question import Misfit
from pyasp_bridge.synthesis.search import Proposer, Search

from .needs import nested_postsets


class Chains(Proposer):
    name = "chains"
    needs = (nested_postsets,)

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._tried: set[int] = set()

    def refutation(self, hard: Sequence[Condition]) -> Misfit | None:
        for label, count in Counter(problem.label for problem in hard if isinstance(problem, Disabled)).items():
            if count >= self.question.run.tuned(Proposing).long_chain and label not in self._tried:
                self._tried.add(label)
                if misfit := broken_chain(self.finder, label):
                    return misfit
        return None


def broken_chain(finder: RegionFinder, label: int) -> Misfit | None:
    """For plain nets with nested postsets. None proves nothing."""
    from pyasp_bridge.solvers.asp import Answer, Program
    from pyasp_bridge.theory.derivation import NO_DERIVATION

    chain, lts = _Chain(finder, label), finder.spec.lts
    if not (states := chain.stuck(finder.spec.must_disable(label))):
        return None
    # One problem alone has no place at all, and the search has a better reason for that.
    if (states := chain.fewest(states)).bit_count() == 1:
        return None
    cuts, problems = chain.cuts(states), [Disabled(state, label) for state in members(states).tolist()]
    edges = [chain.barring_edge(states, needed) for needed in sorted(set().union(*map(_needs, cuts)))]
    facts: list[Term] = [("hard", problem) for problem in problems]
    facts += [("enabled", int(lts.source[edge]), int(lts.label[edge])) for edge in edges]
    facts += [("in_cut", number, condition) for number, cut in enumerate(cuts) for condition in sorted(cut.blamed)]
    if isinstance(Program([asp_file("search/chain.lp")], facts, finder.run).solve(), Answer):
        return None
    return Misfit(tuple(problems), tuple(cuts), tuple(edges), NO_DERIVATION, is_chain=True)


class _Chain:
    """A problem is known by its state."""

    def __init__(self, finder: RegionFinder, label: int) -> None:
        self._finder, self._label = finder, label
        self._enabled = [*map(finder.spec.enabled, range(finder.spec.label_count))]
        self._refutations: dict[int, Refutation] = {}
        self._regions: list[Region] = []

    def stuck(self, states: StateSet) -> StateSet:
        """Few of these problems that bar what each of them needs, or none if there is no such set."""
        while states:
            self._finder.run.check()
            allowed = frozenset(label for label, enabled in enumerate(self._enabled) if not enabled & states)
            before = states
            for region in self._regions:
                if allowed >= region.consume.keys():
                    states &= region.allows(self._label)
            if states == before and (chosen := self._closed(states, allowed)):
                return chosen
        return 0

    def _closed(self, states: StateSet, allowed: frozenset[int]) -> StateSet:
        """Starts with one problem, and adds those that bar what it needs. Nothing, if one of them has a place."""
        waiting = [first_member(states)]
        chosen = 1 << waiting[0]
        for state in waiting:
            if state not in self._refutations or not allowed.isdisjoint(_needs(self._refutations[state])):
                outcome = self._finder.find(Request((Disabled(state, self._label),), allowed))
                if isinstance(outcome, Region):
                    self._regions.append(outcome)
                    return 0
                self._refutations[state] = outcome
            unbarred = [self._enabled[label] for label in _needs(self._refutations[state])]
            while unbarred := [enabled for enabled in unbarred if not enabled & chosen]:
                barring = states
                for enabled in unbarred:
                    barring = barring & enabled or barring
                waiting.append(first_member(barring))
                chosen |= 1 << waiting[-1]
        return chosen

    def fewest(self, states: StateSet) -> StateSet:
        for state in members(states)[::-1].tolist():
            if states >> state & 1:
                states = self.stuck(states ^ 1 << state) or states
        return states

    def cuts(self, states: StateSet) -> list[Refutation]:
        return [self._refutations[state] for state in members(states).tolist()]

    def barring_edge(self, states: StateSet, label: int) -> int:
        spec = self._finder.spec
        return int(spec.edges_of(label)[spec.sources_of(label) == first_member(states & self._enabled[label])][0])


def _needs(refutation: Refutation) -> list[int]:
    """Each place for the problem feeds one of these labels."""
    return sorted(condition.label for condition in refutation.blamed if isinstance(condition, NotConsumes))
