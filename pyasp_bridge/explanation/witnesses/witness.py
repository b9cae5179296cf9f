"""A witness by its indices in the whole LTS, and as a specification of its own."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.graphs.vectors import difference
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Ample, Bounded, Condition, Cycle, Disabled, Distinct, Fires, Problem
from pyasp_bridge.synthesis.question import Failure, Unsolvable

# Edges, each with 1 if it is walked forwards and -1 if backwards.
Walk = list[tuple[int, int]]

# A place of a marked graph may need a producer and a consumer that the witness does not mention.
_SPARE_LABELS = 2
# Fitted to the processor time for rings of 10 to 100,000 edges.
_WORK_A_PART, _WORK_AN_ITEM = 120, 3


@dataclass(frozen=True)
class Witness:
    edges: tuple[int, ...] = ()
    problems: tuple[Problem, ...] = ()

    @classmethod
    def of(cls, edges: Iterable[int], problems: Iterable[Problem]) -> "Witness":
        return cls(tuple(sorted(set(edges))), tuple(dict.fromkeys(problems)))

    def __len__(self) -> int:
        return len(self.edges) + len(self.problems)

    def __or__(self, other: "Witness") -> "Witness":
        return Witness.of(self.edges + other.edges, self.problems + other.problems)

    def __contains__(self, item: int | Problem) -> bool:
        return item in (self.edges if isinstance(item, int) else self.problems)

    def without(self, item: int | Problem) -> "Witness":
        return Witness(tuple(e for e in self.edges if e != item), tuple(p for p in self.problems if p != item))

    def is_told_by(self, other: "Witness") -> bool:
        """Whether an argument about the other witness is about this one's problems, and covers its edges."""
        return set(self.problems) == set(other.problems) and set(self.edges) <= set(other.edges)

    def named(self, lts: LTS, explanation: Explanation) -> Explanation:
        """The explanation with this witness in it."""
        states, labels = lts.states, lts.labels
        columns = (column[list(self.edges)].tolist() for column in (lts.source, lts.label, lts.target))
        return replace(
            explanation,
            edges=tuple((states[s], labels[label], states[t]) for s, label, t in zip(*columns, strict=True)),
            disabled=tuple((states[p.state], labels[p.label]) for p in self.problems if isinstance(p, Disabled)),
            distinct=tuple((states[p.state], states[p.other]) for p in self.problems if isinstance(p, Distinct)),
        )


def states_of(problem: Problem) -> tuple[int, ...]:
    return (problem.state, problem.other) if isinstance(problem, Distinct) else (problem.state,)


def used_by(spec: Specification, failure: Failure) -> Witness:
    """The problems and rows behind a failure, with the tree paths that those rows sum over."""
    posed: tuple[Condition, ...]
    if isinstance(failure, Unsolvable):
        posed, evidence = (failure.problem,), sorted(failure.refutation.evidence)
    else:
        posed, evidence = failure.problems, sorted({row for cut in failure.cuts for row in cut.evidence})
    problems = [problem for problem in (*posed, *evidence) if isinstance(problem, Problem)]
    lts, edges, counted = spec.lts, set(() if isinstance(failure, Unsolvable) else failure.edges), []
    for condition in (*problems, *evidence):
        match condition:
            case Fires(edge) | Ample(edge, _):
                edges.update(condition.arguments)
                counted.append(int(lts.source[edge]))
            case Disabled(state, _) | Bounded(state):
                counted.append(state)
            case Cycle(chord):
                edges.update(edge for edge, _ in cycle_of(spec, chord))
            case Distinct(state, other):
                edges.update(edge for edge, _ in walk_between(spec, state, other))
    for state in set(counted):
        edges.update(edge for edge, _ in _climb(spec, state))
    return Witness.of(edges, problems)


def walk_between(spec: Specification, start: int, end: int) -> Walk:
    """The way through the spanning forest. Between two trees, it leads up to one root and down from the other."""
    up, down = list(_climb(spec, start)), list(_climb(spec, end))
    while up and down and up[-1] == down[-1]:
        del up[-1], down[-1]
    return up + backwards(down)


def cycle_of(spec: Specification, chord: int) -> Walk:
    return [*walk_between(spec, int(spec.lts.target[chord]), int(spec.lts.source[chord])), (chord, 1)]


def backwards(walk: Walk) -> Walk:
    return [(edge, -direction) for edge, direction in reversed(walk)]


def _climb(spec: Specification, state: int) -> Iterator[tuple[int, int]]:
    # Memory views give plain integers, which matters on a path of 100,000 edges.
    entry, sources, targets = spec.forest.entry.data, spec.lts.source.data, spec.lts.target.data
    while (edge := entry[state]) >= 0:
        yield edge, 1 if sources[edge] == state else -1
        state = sources[edge] + targets[edge] - state


def is_folded(spec: Specification, edge: int) -> bool:
    """Up to language, whether the edge joins two words that only a bounded net must give the same marking."""
    lts, forest = spec.lts, spec.forest
    if spec.distinct != () or forest.entry[lts.target[edge]] == edge:
        return False
    before, after = (forest.parikh(int(end[edge])) for end in (lts.source, lts.target))
    return difference(after, before) != {int(lts.label[edge]): 1}


def has_folded_edges(spec: Specification) -> bool:
    return spec.distinct == () and bool(spec.cycles)


def useful_spare_labels(target: Target) -> int | None:
    """How many transitions that a witness does not mention can help a net to meet it. None if any number may."""
    needs_arcs = target.has("producer_and_consumer")
    if target.is_custom or (needs_arcs and (target.name is None or target.locations)):
        return None
    return _SPARE_LABELS * needs_arcs


class Part:
    """A witness with its states, labels and edges numbered anew. Its first tree grows from its first problem.

    A marking multiple binds the initial state alone, so then that comes first, or the `target` is without it.
    """

    def __init__(self, whole: LTS, witness: Witness, target: Target, run: Run, folded: Container[int] = ()) -> None:
        run.spend(_WORK_A_PART + _WORK_AN_ITEM * len(witness))
        self.whole, self.witness, self.target, self.run = whole, witness, target.located(whole), run
        edges = np.array(witness.edges, dtype=np.int64)
        sources, labels, targets = (column[edges].tolist() for column in (whole.source, whole.label, whole.target))
        posed = [state for problem in witness.problems for state in states_of(problem)]
        states = [*posed, *sources, *targets]
        if target.marking_multiple > 1 and whole.initial in states:
            states.insert(0, whole.initial)
        elif target.marking_multiple > 1:
            self.target = replace(self.target, marking_multiple=1)
        state_at = {state: index for index, state in enumerate(dict.fromkeys(states))}
        label_at = {label: index for index, label in enumerate(self._labels(set(labels)))}
        columns = [
            np.array([at[item] for item in items], dtype=np.int32)
            for at, items in ((state_at, sources), (label_at, labels), (state_at, targets))
        ]
        order = np.lexsort(columns[::-1])
        self._edges: list[int] = edges[order].tolist()
        self.folded = {index for index, edge in enumerate(self._edges) if edge in folded}
        """The edges that hold in bounded nets only."""
        self.lts = LTS(
            [whole.states[state] for state in state_at],
            [whole.labels[label] for label in label_at],
            columns[0][order],
            columns[1][order],
            columns[2][order],
        )
        self.problems: list[Problem] = [
            Disabled(state_at[p.state], label_at[p.label])
            if isinstance(p, Disabled)
            else Distinct(state_at[p.state], state_at[p.other])
            for p in witness.problems
        ]
        disabled = [(p.state, p.label) for p in self.problems if isinstance(p, Disabled)]
        distinct = [(p.state, p.other) for p in self.problems if isinstance(p, Distinct)]
        self.spec = Specification.of_part(self.lts, disabled, distinct, run)

    def used_by(self, failure: Failure) -> Witness:
        """What a failure on this part needs, by the indices of the whole LTS."""
        used = used_by(self.spec, failure)
        problems = zip(self.witness.problems, self.problems, strict=True)
        return Witness.of(
            (self._edges[edge] for edge in used.edges), (outer for outer, inner in problems if inner in used.problems)
        )

    def _labels(self, fired: set[int]) -> list[int]:
        """A label that the witness does not mention needs no arcs, unless the class demands some."""
        everything = range(len(self.whole.labels))
        if (most := useful_spare_labels(self.target)) is None:
            return list(everything)
        mentioned = fired | {problem.label for problem in self.witness.problems if isinstance(problem, Disabled)}
        return sorted([*mentioned, *islice((label for label in everything if label not in mentioned), most)])
