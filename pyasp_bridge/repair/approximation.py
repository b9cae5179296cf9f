"""Grow an LTS into the reachability graph of the net that has all its regions as places.

States that no place tells apart are merged, and a label that no place can disable gets an edge. Every bounded net of
the class that includes the graph does the same, so neither step loses a net. Both may lose regions that no such net
has as a place, such as one that a new state fills beyond the bound. docs/languages.md has the theory.
"""

from array import array
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pyasp_bridge.explanation.witnesses.cores import plainly_fit
from pyasp_bridge.graphs.cycles import cycle_basis, extend, null_space
from pyasp_bridge.graphs.forest import Forest
from pyasp_bridge.graphs.reshaping.building import like
from pyasp_bridge.graphs.reshaping.unfolding import packed_steps
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.graphs.vectors import Vector, difference
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.growth import check_growth
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.lts import LTS, NumberedStates
from pyasp_bridge.models.memory import require_memory
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Condition, Disabled, More, OnArcs
from pyasp_bridge.regions.finder import Refutation, Request
from pyasp_bridge.regions.region import Region, region_of
from pyasp_bridge.synthesis.problems import strike_out
from pyasp_bridge.synthesis.question import Misfit, Question
from pyasp_bridge.synthesis.state_separation import Markings
from pyasp_bridge.theory.selection import Theory

_Cuts = dict[frozenset[Condition], Refutation]
"""Arcs that no region has. That stays so while the graph grows or folds, since it never gains a region."""


def least_closure(lts: LTS, target: Target, theory: Theory, limits: Limits, run: Run) -> LTS:
    """The class must judge each place by itself, and the theory have no rules. Raises UndecidedError at a limit."""
    folding = _Folding(lts, limits, run)
    regions: list[Region] = []
    cuts: _Cuts = {}
    while True:
        run.log("%d states, %d places known", len(folding.graph.states), len(regions), detail=True)
        spec = Specification.of_whole(folding.graph, run)
        if not isinstance(spec, Specification):
            raise InternalError(f"a folded LTS has the defect {spec}")
        places = _Places(Question(spec, target, theory, run=run), regions, cuts)
        if pair := places.inseparable() or places.pump():
            regions = [region for region in places.regions if region.tokens[pair[0]] == region.tokens[pair[1]]]
            run.log("two of %d states are merged, which closes a cycle", spec.state_count)
            folding.close([difference(*map(spec.forest.parikh, pair))])
        elif edges := places.forced_edges(folding):
            regions = places.regions
            folding.add(edges)
        else:
            return folding.graph


class _Places:
    """What the places of the class can do for the graph as it stands. Those that are found spare later searches."""

    def __init__(self, question: Question, regions: list[Region], cuts: _Cuts) -> None:
        self._spec, self._target, self._finder = question.spec, question.target, _PlaceFinder(question, cuts)
        carried = (region_of(self._spec, old.initial, old.consume, old.produce) for old in regions)
        bound = self._target.bound
        self.regions = [region for region in carried if bound is None or region.tokens.max() <= bound]

    def inseparable(self) -> tuple[int, int] | None:
        target = self._target
        if target.is_unstructured and not target.is_plain and target.bound is None:
            # With weights and tokens free, only a cycle keeps two Parikh vectors together.
            return None
        markings = Markings(self._spec, self.regions)
        while problem := markings.unseparated():
            if not (region := self._place_for(problem)):
                return problem.state, problem.other
            markings.add(region)
        return None

    def pump(self) -> tuple[int, int] | None:
        """A state and a later one that has no fewer tokens on any place.

        The word between them can be repeated for ever in any net of these places, so in a bounded one it has no effect.
        Where each place has a complement, `inseparable` finds all such pairs.
        """
        spec, target = self._spec, self._target
        if target.is_unstructured and (target.bound is None or target.marking_multiple == 1):
            return None
        # Every state that is added begins as a dead end.
        later = earlier = np.setdiff1d(np.arange(spec.state_count), spec.lts.source)
        while (below_root := spec.forest.entry[earlier] >= 0).any():
            later, earlier = later[below_root], spec.forest.parent[earlier[below_root]]
            covers, struck = np.ones(len(later), dtype=np.bool_), 0
            while covers.any():
                if struck == len(self.regions):
                    pair = int(earlier[covers.argmax()]), int(later[covers.argmax()])
                    if not self._place_for(More(*pair)):
                        return pair
                tokens, struck = self.regions[struck].tokens, struck + 1
                covers &= tokens.take(later) >= tokens.take(earlier)
        return None

    def forced_edges(self, folding: "_Folding") -> list[tuple[int, int]]:
        """The states and labels whose event/state problem has no solution."""
        forced = []
        for label in range(self._spec.label_count):
            states = self._spec.where_disabled(label)
            strike_out(states, label, self.regions)
            for state in np.flatnonzero(states).tolist():
                if not states[state]:
                    continue
                # A pure place disables a label only if it would be left with fewer than no tokens.
                is_hopeless = self._target.pure and folding.has_state_after(state, label)
                if region := None if is_hopeless else self._place_for(Disabled(state, label)):
                    strike_out(states, label, [region])
                else:
                    forced.append((state, label))
        return forced

    def _place_for(self, condition: Condition) -> Region | None:
        if region := self._finder.place_for(condition):
            self.regions.append(region)
        return region


class _PlaceFinder:
    def __init__(self, question: Question, cuts: _Cuts) -> None:
        spec = question.spec
        # The missing edges are no demands here, and without them the planner loads no rules.
        edges_only = Specification(spec.lts, spec.forest, question.run, is_rooted=True, disabled=(), distinct=())
        self._question, self._cuts = replace(question, spec=edges_only), cuts
        self._finder = question.new_finder()

    def place_for(self, condition: Condition) -> Region | None:
        """None is a proof that the class has no such place."""
        question = self._question
        question.run.check()
        region = self._finder.find(Request((condition,)))
        if not isinstance(region, Region):
            return None
        if not question.arcs_matter or plainly_fit(question.spec.lts, [region], question.target):
            return region
        from pyasp_bridge.synthesis.planner import Planner

        planner = Planner(question, self._finder)
        planner.learn(self._cuts.values())
        if not isinstance(plan := planner.plan([condition]), Misfit):
            return plan.regions[0]
        self._cuts |= {cut.blamed: cut for cut in plan.cuts if all(isinstance(c, OnArcs) for c in cut.blamed)}
        return None


class _Folding:
    """A growing LTS in which a state is a Parikh vector modulo the cycles, since no region can tell more apart.

    `graph` is deterministic, and has the regions of the LTS, all of whose states must be reachable.
    """

    def __init__(self, lts: LTS, limits: Limits, deadline: Deadline) -> None:
        self.graph, self._limits, self._deadline = lts, limits, deadline
        self._cycles: dict[int, Vector] = {}
        self.close(cycle_basis(lts, Forest.of_whole(lts, breadth_first(lts), deadline), deadline).values())

    def close(self, cycles: Iterable[Vector]) -> None:
        """Merge the states that differ by these Parikh vectors."""
        for cycle in cycles:
            self._deadline.check()
            extend(self._cycles, cycle)
        old, labels = self.graph, len(self.graph.labels)
        # A key takes some four bytes for each dimension that is left.
        require_memory(4 * (len(old.states) + labels) * (labels - len(self._cycles)), "the states' Parikh vectors")
        self._steps = packed_steps(null_space(self._cycles, labels), labels, len(old.states) + self._limits.states)
        tree, keys = breadth_first(old), [0] * len(old.states)
        sources, label_of = old.source.tolist(), old.label.tolist()
        for state, edge in zip(tree.order[1:].tolist(), tree.entry[tree.order[1:]].tolist(), strict=True):
            keys[state] = keys[sources[edge]] + self._steps[label_of[edge]]
        self._keys = list(dict.fromkeys(keys[state] for state in tree.order.tolist()))
        self._numbers = {key: number for number, key in enumerate(self._keys)}
        self._edges = array("i"), array("i"), array("i")
        self.add(dict.fromkeys(zip((self._numbers[keys[source]] for source in sources), label_of, strict=True)))

    def has_state_after(self, state: int, label: int) -> bool:
        return self._keys[state] + self._steps[label] in self._numbers

    def add(self, edges: Iterable[tuple[int, int]]) -> None:
        """Edges by their source and label. States keep their numbers."""
        sources, labels, targets = self._edges
        for state, label in edges:
            key = self._keys[state] + self._steps[label]
            if (target := self._numbers.setdefault(key, len(self._keys))) == len(self._keys):
                self._keys.append(key)
            sources.append(state)
            labels.append(label)
            targets.append(target)
        check_growth("the over-approximation", len(self._keys), len(sources), self._limits, self._deadline)
        self.graph = like(self.graph, NumberedStates(range(len(self._keys))), (sources[:], labels[:], targets[:]))
