"""Turn the failure of one split into a cut that rules out many: all that treat the edges of its witness alike."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from pyasp_bridge.explanation.first_reason import outline
from pyasp_bridge.explanation.witnesses.cores import WitnessCheck, shrink
from pyasp_bridge.explanation.witnesses.witness import Witness, used_by, useful_spare_labels
from pyasp_bridge.heuristics import decide
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target, class_that_is
from pyasp_bridge.regions.conditions import Disabled, Distinct, Problem
from pyasp_bridge.synthesis.question import Unsolvable
from pyasp_bridge.theory.selection import Theory

from .grouping import Grouping
from .relabelling import Relabelling, SplitNet

Pair = tuple[int, int]


@dataclass(frozen=True)
class Cut:
    """No split has a net that keeps the `joined` pairs of edges together and the `parted` ones apart."""

    joined: frozenset[Pair]
    parted: frozenset[Pair]
    edges: frozenset[int]
    """All that the witness needs to know of."""


def witness_check(lts: LTS, target: Target, theory: Theory, run: Run) -> WitnessCheck | None:
    """A check whose witnesses hold however many other transitions there are, or None if the class allows none."""
    if (most := useful_spare_labels(target)) is None:
        # A class that contains it need not have a use for them.
        if not target.has("no_conflicts"):
            return None
        target = replace(target, net_class=class_that_is("no_conflicts"), plain=target.is_plain)
    elif most:
        spare = [max(lts.labels, key=len) + "'" * primes for primes in range(1, most + 1)]
        lts = LTS(lts.states, [*lts.labels, *spare], lts.source, lts.label, lts.target, lts.initial)
    return WitnessCheck(lts, target, theory, run)


class CutFinder:
    def __init__(self, target: Target, theory: Theory, run: Run) -> None:
        self._target, self._theory, self._run = target, theory, run

    def within(self, grouping: Grouping, edges: list[int]) -> Cut | None:
        """A cut that mentions only these edges. Looking there first keeps a proof in one corner of a large LTS."""
        relabelling, lts = Relabelling(grouping), grouping.lts
        inside = np.zeros(len(lts.source), dtype=np.bool_)
        inside[edges] = True
        states = np.union1d(lts.source[inside], lts.target[inside]).tolist()
        problems: list[Problem] = []
        for group in np.unique(grouping.of_edge[inside]).tolist():
            undecided = lts.source[(grouping.of_edge == group) | (~inside & (lts.label == grouping.label[group]))]
            transition = int(relabelling.transition_of[group])
            problems += [Disabled(state, transition) for state in np.setdiff1d(states, undecided).tolist()]
        problems += [Distinct(*pair) for pair in combinations(states, 2)]
        part = Witness.of(np.flatnonzero(inside[relabelling.origin]).tolist(), problems)
        target = self._target.for_transitions(relabelling.labels)
        return self._by_places(relabelling, part) or self._by_class(relabelling, target, part)

    def outcome(self, grouping: Grouping) -> SplitNet | Cut:
        """Raises UndecidedError where the search has no proof either way."""
        lts, relabelling = grouping.lts, Relabelling(grouping)
        if len(repeated := np.flatnonzero(grouping.repeats(lts.source) + grouping.repeats(lts.target))):
            edge = int(repeated[0])
            rivals = grouping.edges(int(grouping.of_edge[edge]))
            other = int(rivals[(lts.source[rivals] == lts.source[edge]) | (lts.target[rivals] == lts.target[edge])][0])
            return Cut(frozenset({(other, edge)}), frozenset(), frozenset({other, edge}))
        question = relabelling.question(self._target, self._theory, self._run)
        # Most splits fail in every class, which takes no grounding to see.
        outcome = decide(replace(question, target=question.target.without_class))
        if isinstance(outcome, list) and not question.target.is_unstructured:
            outcome = decide(question)
        if isinstance(outcome, list):
            return SplitNet(relabelling, question, outcome)
        if isinstance(outcome, Unsolvable):
            cut = self._by_places(relabelling, used_by(question.spec, outcome))
        else:
            witness = outline(question, outcome).witness
            self._run.check()
            cut = self._by_class(relabelling, question.target, witness) if witness else None
        return cut or _cut(relabelling, Witness(tuple(range(len(lts.source)))), by_class=True)

    def _by_places(self, relabelling: Relabelling, witness: Witness) -> Cut | None:
        check = WitnessCheck(relabelling.lts, self._target.without_class, self._theory, self._run)
        core = check.core(witness)
        return _cut(relabelling, shrink(check, core)[0], by_class=False) if core else None

    def _by_class(self, relabelling: Relabelling, target: Target, witness: Witness) -> Cut | None:
        check = witness_check(relabelling.lts, target, self._theory, self._run)
        core = check.core(witness) if check and not target.is_unstructured else None
        return _cut(relabelling, core, by_class=True) if core else None


def _cut(relabelling: Relabelling, witness: Witness, *, by_class: bool) -> Cut:
    """A place that one problem lacks is still lacking when transitions merge. A class may gain by that."""
    grouping, lts = relabelling.grouping, relabelling.grouping.lts
    edges = set(relabelling.origin[list(witness.edges)].tolist())
    first: dict[int, int] = {}
    joined = {(first.setdefault(int(grouping.of_edge[edge]), edge), edge) for edge in sorted(edges)}
    parted: set[Pair] = set()
    for problem in witness.problems:
        if isinstance(problem, Disabled):
            for group in np.flatnonzero(relabelling.transition_of == problem.label).tolist():
                edge = first.setdefault(group, int(grouping.first[group]))
                beside = np.flatnonzero((lts.source == problem.state) & (lts.label == lts.label[edge]))
                parted.update((edge, other) for other in beside.tolist())
    if by_class:
        parted.update((a, b) for a, b in combinations(first.values(), 2) if lts.label[a] == lts.label[b])
    edges.update(first.values(), *parted)
    return Cut(frozenset(pair for pair in joined if pair[0] != pair[1]), frozenset(parted), frozenset(edges))
