"""Show that some formulas cannot hold together, by giving a solver the instances of them that matter.

The solver sees each quantified formula as an atom. Whenever it finds a model, the formulas are evaluated on the labels,
states and places that have a name so far. Where one fails, the model is wrong about some q(x) ↔ ∃y. matrix(x, y), and
one of two steps corrects it:

    an instance   matrix(x, c) → q(x)   for constants c that there are
    a witness     q(x) → matrix(x, c)   for new constants c

Take "a disables b" and "a and b share no place". The first gets the witness of an edge s -a-> u. The next model has b
disabled in u without a reason, so the axiom `disabling` gets a place p. Instances of `enabling` and `firing` for p then
make a take from it, and no model is left.

Either step is sound whatever led to it. z3's own instantiation makes up places and states faster than it uses them.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pyasp_bridge.models.run import Run

from .formulas import SORTS, Apply, Definition, Expression, Sort, Variable
from .quantifiers import matrix_of
from .smtlib import DECLARATIONS, Writer, with_names
from .solver import Model, Solver
from .structure import Structure

_WORK_A_ROUND, _WORK_A_STEP = 1500, 60
_MOST_INSTANCES = 100
_FIRST_DEPTH = 2


class Instantiation(NamedTuple):
    definition: Definition
    arguments: tuple[str, ...]
    constants: tuple[str, ...]
    is_witness: bool

    def text(self, writer: Writer) -> str:
        matrix = matrix_of(self.definition)
        assert matrix is not None
        sides = (
            writer.applied(matrix, (*self.arguments, *self.constants)),
            writer.applied(self.definition, self.arguments),
        )
        return "(=> {} {})".format(*sides[:: -1 if self.is_witness else 1])


class Prover:
    """The `formulas` have their quantifiers named. Each comes with the name of the assumption that it belongs to."""

    def __init__(self, variables: Sequence[Variable], formulas: Sequence[tuple[str, Expression]], run: Run) -> None:
        self.scope, self.formulas, self._run = with_names({}, variables), formulas, run
        self.sorts: dict[str, Sort] = {name: variable.sort for variable, name in self.scope.items()}
        self.steps: dict[Instantiation, None] = {}
        self._witnesses: dict[tuple[Definition, tuple[str, ...]], tuple[str, ...]] = {}
        self._depths = dict.fromkeys(self.sorts, 0)
        """A witness is one deeper than its arguments. Deep ones wait, or one formula could ask for them for ever."""
        self._deepest, self._was_too_deep, self._may_name = _FIRST_DEPTH, False, True
        self._solver, self._writer = Solver(run), Writer()
        self._told = len(self.sorts), 0
        constants = (*self.sorts.items(), *((f"assume.{name}", "Bool") for name in dict(formulas)))
        self._assert(
            [*DECLARATIONS, *(f"(declare-const {name} {sort})" for name, sort in constants)],
            [f"(=> assume.{name} {self._writer.text(formula, self.scope)})" for name, formula in formulas],
        )
        self.structure: Structure | None = None
        """That of the last model."""

    def contradiction(self, names: Iterable[str], *, new_steps: bool = True) -> set[str] | None:
        """Some of these assumptions that cannot hold together, or None if they have a model."""
        assumed = dict.fromkeys(names)
        while self._with_new_steps().is_satisfiable(f"assume.{name}" for name in assumed):
            if not new_steps:
                return None
            self._run.spend(_WORK_A_ROUND)
            known = len(self.steps)
            self._correct(self._solver.model(), [formula for name, formula in self.formulas if name in assumed])
            if len(self.steps) == known:
                if not self._was_too_deep:
                    return None
                self._deepest += 1
        return {name.removeprefix("assume.") for name in self._solver.core()}

    def _with_new_steps(self) -> Solver:
        """A budget may have ended between taking them and telling the solver."""
        constants, steps = self._told
        self._told = len(self.sorts), len(self.steps)
        declared = [f"(declare-const {name} {sort})" for name, sort in list(self.sorts.items())[constants:]]
        self._assert(declared, [step.text(self._writer) for step in list(self.steps)[steps:]])
        return self._solver

    def _assert(self, declarations: Iterable[str], texts: Sequence[str]) -> None:
        definitions, self._writer.lines = self._writer.lines, []
        self._solver.add([*declarations, *definitions, *(f"(assert {text})" for text in texts)])

    def _correct(self, model: Model, formulas: Iterable[Expression]) -> None:
        """A formula gets new constants only once the earlier ones hold. The hardest proofs take a third as long."""
        structure = self.structure = self._structure(model)
        constants, steps, self._was_too_deep = len(self.sorts), len(self.steps), False
        for formula in formulas:
            self._may_name = len(self.steps) == steps
            self._demand(formula, self.scope, True, structure, set())
            if len(self.sorts) > constants:
                return

    def _structure(self, model: Model) -> Structure:
        """A witness counts only where the model needs it."""
        named = dict.fromkeys(self.scope.values())
        beliefs: dict[Definition, tuple[Mapping[tuple[int, ...], int], int]] = {}
        for (definition, arguments), constants in self._witnesses.items():
            if all(argument in named for argument in arguments):
                if definition not in beliefs:
                    beliefs[definition] = model.function(self._writer.names[definition])
                values, otherwise = beliefs[definition]
                if values.get(tuple(map(model.constant, arguments)), otherwise):
                    named |= dict.fromkeys(constants)
        elements: dict[Sort, dict[int, str]] = {sort: {} for sort in SORTS}
        for name in named:
            elements[self.sorts[name]].setdefault(model.constant(name), name)
        by_sort = {sort: list(values.values()) for sort, values in elements.items()}
        return Structure(model, by_sort, lambda definition: self._writer.names.get(definition, ""), self._run)

    def _demand(
        self, formula: Expression, scope: Mapping[Variable, str], wanted: bool, structure: Structure, seen: set[object]
    ) -> None:
        """Add the steps that are missing where the formula does not have the value that is wanted."""
        match formula:
            case Apply("not", (inner,)):
                self._demand(inner, scope, not wanted, structure, seen)
            case Apply("and" | "or", parts):
                for part in parts:
                    self._demand(part, scope, wanted, structure, seen)
            case Apply(Definition(is_recursive=False) as definition, variables):
                arguments = tuple([scope[variable] for variable in variables if isinstance(variable, Variable)])
                self._demand_atom(definition, arguments, wanted, structure, seen)

    def _demand_atom(
        self, definition: Definition, arguments: tuple[str, ...], wanted: bool, structure: Structure, seen: set[object]
    ) -> None:
        at = tuple([structure.position(argument, self.sorts[argument]) for argument in arguments])
        if (definition, at) in seen or structure.true(definition)[at] == wanted:
            return
        seen.add((definition, at))
        self._run.spend(_WORK_A_STEP)
        if not (matrix := matrix_of(definition)):
            self._demand(
                definition.body, dict(zip(definition.parameters, arguments, strict=True)), wanted, structure, seen
            )
        elif structure.believed(definition)[at] == wanted:
            arguments = tuple(
                structure.elements[self.sorts[name]][position] for name, position in zip(arguments, at, strict=True)
            )
            bound = matrix.parameters[len(arguments) :]
            if wanted and (definition, arguments) not in self._witnesses:
                if not self._may_name:
                    return
                if self._depth_of(arguments) >= self._deepest:
                    self._was_too_deep = True
                    return
            for constants in (
                [self._witness(definition, arguments, bound)] if wanted else _instances(structure, matrix, at)
            ):
                if (step := Instantiation(definition, arguments, constants, wanted)) in self.steps:
                    self._demand_atom(matrix, (*arguments, *constants), wanted, structure, seen)
                self.steps[step] = None

    def _depth_of(self, arguments: Iterable[str]) -> int:
        return max((self._depths[name] for name in arguments), default=0)

    def _witness(
        self, definition: Definition, arguments: tuple[str, ...], bound: Sequence[Variable]
    ) -> tuple[str, ...]:
        if (definition, arguments) not in self._witnesses:
            names = []
            for variable in bound:
                names.append(name := f"{variable.sort.lower()}_{len(self.sorts)}")
                self.sorts[name], self._depths[name] = variable.sort, self._depth_of(arguments) + 1
            self._witnesses[definition, arguments] = tuple(names)
        return self._witnesses[definition, arguments]


def _instances(structure: Structure, matrix: Definition, at: tuple[int, ...]) -> Iterator[tuple[str, ...]]:
    """The constants for which the matrix holds."""
    elements = [structure.elements[parameter.sort] for parameter in matrix.parameters[len(at) :]]
    for positions in np.argwhere(structure.true(matrix)[at])[:_MOST_INSTANCES].tolist():
        yield tuple(named[position] for named, position in zip(elements, positions, strict=True))
