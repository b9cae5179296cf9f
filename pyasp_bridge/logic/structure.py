"""What is true in a model if its labels, states, places and nets are just the ones that have a name."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.models.run import Run

from .formulas import FUNCTIONS, Apply, Definition, Expression, Sort, Variable
from .quantifiers import matrix_of
from .solver import Model

Table = NDArray[Any]

_OPERATORS: Mapping[str, Callable[..., Any]] = {
    "true": lambda: True,
    "false": lambda: False,
    "and": lambda *parts: reduce(np.logical_and, parts),
    "or": lambda *parts: reduce(np.logical_or, parts),
    "not": np.logical_not,
    "=": np.equal,
    "<": np.less,
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
}
_LARGEST = 2**40
_WORK_A_TABLE, _WORK_AN_ENTRY, _WORK_A_CELL = 60, 25, 0.02


class Structure:
    """It only guides a proof, so a number that overflows here does no harm.

    `elements` has, for each sort, one constant for each value. A table has an axis for each parameter.
    """

    def __init__(
        self, model: Model, elements: Mapping[Sort, Sequence[str]], name: Callable[[Definition], str], run: Run
    ) -> None:
        self.elements, self._model, self._name, self._run = elements, model, name, run
        self._positions = {
            sort: {model.constant(element): position for position, element in enumerate(named)}
            for sort, named in elements.items()
        }
        self._true: dict[Definition, Table] = {}
        self._given: dict[tuple[str, ...], Table] = {}

    def position(self, element: str, sort: Sort) -> int:
        return self._positions[sort][self._model.constant(element)]

    def true(self, definition: Definition) -> Table:
        if definition not in self._true:
            self._true[definition] = self._evaluated(definition)
        return self._true[definition]

    def function(self, name: str) -> Table:
        return self._table(name, FUNCTIONS[name][0])

    def believed(self, definition: Definition) -> Table:
        """What the model says of a predicate that the solver knows only by name."""
        sorts = [parameter.sort for parameter in definition.parameters]
        return self._table(self._name(definition), sorts).astype(bool)

    def _evaluated(self, definition: Definition) -> Table:
        if definition.is_recursive:
            return self.believed(definition)
        if matrix := matrix_of(definition):
            return np.asarray(self.true(matrix).any(tuple(range(len(definition.parameters), len(matrix.parameters)))))
        shape = [len(self.elements[parameter.sort]) for parameter in definition.parameters]
        self._run.spend(_WORK_A_TABLE + prod(shape) * _WORK_A_CELL)
        axes = dict(zip(definition.parameters, np.indices(shape, sparse=True), strict=True))
        return np.broadcast_to(self._value(definition.body, axes), shape)

    def _value(self, expression: Expression, axes: Mapping[Variable, Table]) -> Any:
        if not isinstance(expression, Apply):
            return axes[expression] if isinstance(expression, Variable) else expression
        function, arguments = expression.function, tuple([self._value(part, axes) for part in expression.arguments])
        if isinstance(function, Definition):
            return self.true(function)[arguments]
        return self.function(function)[arguments] if function in FUNCTIONS else _OPERATORS[function](*arguments)

    def _table(self, name: str, sorts: Sequence[Sort]) -> Table:
        if (key := (name, *sorts)) not in self._given:
            values, otherwise = self._model.function(name)
            self._run.spend(_WORK_A_TABLE + len(values) * _WORK_AN_ENTRY)
            table = np.full([len(self.elements[sort]) for sort in sorts], max(-_LARGEST, min(otherwise, _LARGEST)))
            for arguments, value in values.items():
                at = tuple(self._positions[sort].get(number) for sort, number in zip(sorts, arguments, strict=True))
                if None not in at:
                    table[at] = max(-_LARGEST, min(value, _LARGEST))
            self._given[key] = table
        return self._given[key]
