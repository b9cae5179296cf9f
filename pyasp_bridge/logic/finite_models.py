"""Look for a small net in which a case occurs, with a set of its markings that is closed under firing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from typing import Literal, NamedTuple

import numpy as np

from pyasp_bridge.models.run import Run

from .claims import Case
from .expansion import Expansion, all_of, any_of, opposite
from .formulas import Sort, Variable, both
from .solver import Model, Solver
from .structure import Structure

Start = Literal["reached", "any", "unblocked last"]
"""How the markings come about. All are *reached* from the first; or the first is empty, and others may be *any* that
further labels produce; or each label has an input place with at most one token in those, so that plain arcs will do."""


class Size(NamedTuple):
    places: int
    markings: int
    start: Start
    further_labels: int = 0
    weight: int = 2
    tokens: int = 3


@dataclass(frozen=True)
class FiniteModel:
    """Markings that are closed under firing. It is no counterexample until that has been checked."""

    labels: int
    edges: list[tuple[int, ...]]
    markings: list[list[int]]
    takes: list[list[int]]
    """For each place and each label."""
    puts: list[list[int]]

    @classmethod
    def of(cls, structure: Structure) -> "FiniteModel":
        """With the places of all its nets."""
        places = structure.function("place").any(0)
        takes, puts, tokens = (structure.function(name)[places] for name in ("takes", "puts", "tokens"))
        edges = list(map(tuple, np.argwhere(structure.function("edge")).tolist()))
        return cls(len(structure.elements["Label"]), edges, tokens.T.tolist(), takes.tolist(), puts.tolist())


def finite_model(case: Case, size: Size, run: Run, *, all_occur: bool = True) -> FiniteModel | None:
    """A question that the case denies is put to this net alone."""
    return _Search(case, size, run).net(all_occur)


class _Search:
    def __init__(self, case: Case, size: Size, run: Run) -> None:
        self._case, self._size, self._run = case, size, run
        named = max(sum(variable.sort == "Label" for variable in case.variables), 1)
        counts: Mapping[Sort, int] = {
            "Label": named + size.further_labels,
            "State": size.markings,
            "Place": size.places,
            "Net": 1,
        }
        self._elements = {
            sort: [Variable(f"{sort[0]}{n}", sort) for n in range(count)] for sort, count in counts.items()
        }
        self._labels, self._states, self._places, (self._net,) = self._elements.values()
        self._expansion = Expansion(self._elements, run, self._known, self._present, depth=3)
        self._constant = self._expansion.constant

    @staticmethod
    def _known(function: str, arguments: Sequence[Variable]) -> str | None:
        return "true" if function == "solves" else arguments[0].name[1:] if function == "state_number" else None

    @staticmethod
    def _present(element: Variable) -> str:
        return f"has.{element.name}" if element.sort in ("Label", "State") and element.name[1:] != "0" else "true"

    def net(self, all_occur: bool) -> FiniteModel | None:
        optional = [self._present(element) for element in (*self._labels[1:], *self._states[1:])]
        parts = [*self._ranges(), *self._firing(), *self._start(), any_of(self._cases())]
        parts += [self._if(t, any_of(self._enabled(s, t) for s in self._states)) for t in self._labels if all_occur]
        solver = Solver(self._run)
        solver.add([*(f"(declare-const {name} Bool)" for name in optional), *self._expansion.lines])
        solver.add(f"(assert {part})" for part in parts)
        return self._read(solver.model()) if solver.is_satisfiable() else None

    def _if(self, element: Variable, text: str) -> str:
        return any_of([opposite(self._present(element)), text])

    def _enabled(self, state: Variable, label: Variable) -> str:
        return self._constant("enabled", state, label)

    def _tokens(self, state: Variable) -> list[str]:
        return [self._constant("tokens", place, state) for place in self._places]

    def _arcs(self, arc: str, label: Variable) -> list[str]:
        return [self._constant(arc, place, label) for place in self._places]

    def _ranges(self) -> Iterator[str]:
        for index, place in enumerate(self._places):
            weights = [self._arcs(arc, label)[index] for arc in ("takes", "puts") for label in self._labels]
            tokens = [self._tokens(state)[index] for state in self._states]
            for names, most in ((weights, self._size.weight), (tokens, self._size.tokens)):
                yield from (f"(and (<= 0 {name}) (<= {name} {most}))" for name in names)
            yield any_of([self._constant("place", self._net, place), all_of(f"(= {n} 0)" for n in (*weights, *tokens))])
        numbers = [self._constant("label_number", label) for label in self._labels]
        yield from (f"(and (<= 0 {number}) (< {number} {len(numbers)}))" for number in numbers)
        yield from (f"(not (= {one} {other}))" for one, other in combinations(numbers, 2))
        for elements in (self._labels, self._states):
            yield from (self._if(later, self._present(e)) for e, later in pairwise(elements))

    def _firing(self) -> Iterator[str]:
        for state, label in product(self._states, self._labels):
            before, takes, puts = self._tokens(state), self._arcs("takes", label), self._arcs("puts", label)
            enough = (f"(>= {tokens} {weight})" for tokens, weight in zip(before, takes, strict=True))
            yield f"(= {self._enabled(state, label)} {all_of([self._present(state), self._present(label), *enough])})"
            edges = [self._constant("edge", state, label, target) for target in self._states]
            yield f"(= {self._enabled(state, label)} {any_of(edges)})"
            for edge, target in zip(edges, self._states, strict=True):
                rows = zip(before, takes, puts, self._tokens(target), strict=True)
                fired = all_of([self._present(target), *(f"(= (+ {m} {f}) (+ {n} {b}))" for m, b, f, n in rows)])
                yield f"(=> {edge} {fired})"
        for state, later in combinations(self._states, 2):
            pairs = zip(self._tokens(state), self._tokens(later), strict=True)
            yield self._if(later, any_of(f"(not (= {one} {other}))" for one, other in pairs))

    def _start(self) -> Iterator[str]:
        if self._size.start != "reached":
            yield from (f"(= {tokens} 0)" for tokens in self._tokens(self._states[0]))
        for index, state in enumerate(self._states[1:], 1):
            entries = [self._constant("edge", s, label, state) for s in self._states[:index] for label in self._labels]
            if self._size.start == "reached":
                yield self._if(state, any_of(entries))
            elif self._size.start == "unblocked last":
                yield self._if(state, any_of([*entries, all_of(self._is_blocked(state, t) for t in self._labels)]))

    def _is_blocked(self, state: Variable, label: Variable) -> str:
        """Until each place gets its last token. A label that needs none does not mind."""
        rows = list(zip(self._arcs("takes", label), self._tokens(state), strict=True))
        return any_of([*(f"(and (> {w} 0) (>= {w} {m}))" for w, m in rows), all_of(f"(= {w} 0)" for w, _ in rows)])

    def _cases(self) -> Iterator[str]:
        """The labels have no order here, so the case's own take the first ones, in each way that they may coincide."""
        variables, formula = self._case.variables, both(*self._case.conditions)
        for values in product(*(self._elements[variable.sort] for variable in variables)):
            labels = list(dict.fromkeys(value for value in values if value.sort == "Label"))
            if labels == self._labels[: len(labels)]:
                text = self._expansion.formula(formula, dict(zip(variables, values, strict=True)))
                yield all_of([*map(self._present, values), text])

    def _read(self, model: Model) -> FiniteModel:
        def is_there(element: Variable) -> bool:
            return self._present(element) == "true" or bool(model.constant(self._present(element)))

        labels = sorted(filter(is_there, self._labels), key=lambda t: model.constant(self._constant("label_number", t)))
        places = [place for place in self._places if model.constant(self._constant("place", self._net, place))]
        takes, puts = (
            [[model.constant(self._constant(arc, p, t)) for t in labels] for p in places] for arc in ("takes", "puts")
        )
        states = list(filter(is_there, self._states))
        markings = [[model.constant(self._constant("tokens", place, state)) for place in places] for state in states]
        steps = product(enumerate(states), enumerate(labels), enumerate(states))
        edges = [(i, a, j) for (i, s), (a, t), (j, u) in steps if model.constant(self._constant("edge", s, t, u))]
        return FiniteModel(len(labels), list(edges), markings, takes, puts)
