"""Find an LTS that refutes a claim. Whatever proposes one, it counts only once `check` has refuted the claim on it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise

import networkx as nx

from pyasp_bridge.logic.claims import Case
from pyasp_bridge.logic.finite_models import FiniteModel, Size, finite_model
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.proofs import Proving
from pyasp_bridge.workbench.instances.instance import NO_EDGE, Instance, label_name
from pyasp_bridge.workbench.instances.small_lts import small_lts
from pyasp_bridge.workbench.runs.checker import Checker

_WORK_AN_INSTANCE = 1500
# Each token of a plain net takes a label to bring it there.
_MOST_TOKENS = 6


class Refuter:
    """For the one claim of the checker, whose budget is the run."""

    def __init__(self, checker: Checker, run: Run) -> None:
        self._checker, self._run, self._tuning = checker, run, run.tuned(Proving)
        self._enumerated: set[Instance] = set()

    def _refutes(self, instance: Instance) -> bool:
        return self._checker.check([instance], [0])[0].counterexample is not None

    def by_enumeration(self, level: int) -> Instance | None:
        """The smallest, among as many as the work of this round allows."""
        with self._run.budget(self._tuning.enumeration * 4**level):
            for instance in small_lts(3 + min(level, 2), 3, self._checker.solvable_only):
                if instance not in self._enumerated:
                    self._run.spend(_WORK_AN_INSTANCE)
                    if self._refutes(instance):
                        return instance
                    self._enumerated.add(instance)
        return None

    def by_finite_models(self, case: Case, sizes: Iterable[Size], level: int) -> Instance | None:
        for size in sizes:
            model = None
            with self._run.budget(self._tuning.finite_model * 4**level):
                model = finite_model(case, size, self._run)
            if model and (found := self.by_model(model)):
                return found
        return None

    def by_model(self, model: FiniteModel) -> Instance | None:
        """Further labels lead from a new initial state to the markings that no other reaches, as few as will do."""
        roots = _roots(model)
        if len(roots) == 1 and self._confirms(whole := _instance(model.edges, roots[0], model.labels)):
            return whole
        tokens = [max(model.markings[root], default=0) for root in roots]
        for steps in (
            [1] * len(roots),
            *[[max(most, 1) for most in tokens]] * (1 < max(tokens, default=0) <= _MOST_TOKENS),
        ):
            if self._confirms(_entered(model, entries := dict(zip(roots, steps, strict=True)))):
                for root in roots:
                    fewer = {other: length for other, length in entries.items() if other != root}
                    entries = fewer if self._confirms(_entered(model, fewer)) else entries
                return _entered(model, entries)
        return None

    def _confirms(self, instance: Instance) -> bool:
        with self._run.budget(self._tuning.confirmation):
            return self._refutes(instance)
        return False


def sizes_of(level: int) -> Iterator[Size]:
    """An LTS without further labels is the easiest to read, and the only kind that some classes have."""
    if not level:
        yield from (Size(3, 4, "reached"), Size(4, 7, "any", weight=3, tokens=4))
        return
    for start in ("any", "unblocked last"):
        yield Size(4 + 2 * level, 6 + 3 * level, start, weight=1 + level, tokens=2 + level)
    yield Size(3 + level, 5 + level, "reached", level, weight=1 + level, tokens=2 + level)
    yield Size(4 + 2 * level, 5 + 3 * level, "reached", 2 * level, weight=1, tokens=2 + level)


def _roots(model: FiniteModel) -> list[int]:
    """One state of each component that no other leads into."""
    graph = nx.DiGraph()
    graph.add_nodes_from(range(len(model.markings)))
    graph.add_edges_from((source, target) for source, _, target in model.edges)
    components = nx.condensation(graph)
    return sorted(min(members) for part, members in components.nodes("members") if not components.in_degree(part))


def _entered(model: FiniteModel, entries: dict[int, int]) -> Instance:
    """Each of these markings is reached by so many new labels in a row. A label that is always enabled stays so."""
    states, edges = len(model.markings), list(model.edges)
    new_states, new_labels = count(states + 1), count(model.labels)
    for root, length in entries.items():
        path = [states, *(next(new_states) for _ in range(length - 1)), root]
        edges += ((source, next(new_labels), target) for source, target in pairwise(path))
    for label in range(model.labels):
        if sum(edge[1] == label for edge in model.edges) == states:
            edges += ((state, label, state) for state in {states, *(edge[0] for edge in edges if edge[0] > states)})
    return _instance(edges, states, model.labels)


def _instance(edges: Sequence[tuple[int, ...]], initial: int, own_labels: int) -> Instance:
    """What can be reached, with states and labels numbered as they come up, which is how a file gives them back."""
    states, labels, table = [initial], list[int](), {}
    for number, state in enumerate(states):
        leaving = {label: target for source, label, target in sorted(edges) if source == state}
        labels += (label for label in leaving if label not in labels)
        for position, label in enumerate(labels):
            if label in leaving:
                states += [leaving[label]] * (leaving[label] not in states)
                table[number, position] = states.index(leaving[label])
    own, further = count(), count()
    names = (label_name(next(own)) if label < own_labels else f"h{next(further)}" for label in labels)
    slots = (table.get((state, label), NO_EDGE) for state in range(len(states)) for label in range(len(labels)))
    return Instance(len(labels), tuple(slots), (), tuple(names))
