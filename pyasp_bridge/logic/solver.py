"""The adapter to z3. It is given SMT-LIB text without quantifiers, the same that a user gets to see."""

from collections.abc import Iterable, Iterator
from typing import Any

import z3

from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.run import Run

_MOST = 2**32 - 1
# z3 counts its steps alike on every machine. So many take about a microsecond.
_STEPS_A_UNIT = 3


class Solver:
    """It charges its work to the run, and raises UndecidedError where the time or a budget ends."""

    def __init__(self, run: Run) -> None:
        # A context of its own keeps the outcome from depending on earlier solvers.
        self._run, self._context, self._steps = run, z3.Context(), 0
        self._solver = z3.SimpleSolver(ctx=self._context)

    def add(self, lines: Iterable[str]) -> None:
        text = "\n".join(lines)
        try:
            self._solver.from_string(text)
        except z3.Z3Exception as error:
            raise InternalError(f"z3 cannot read a formula: {error}") from None
        self._run.spend(len(text) / 4)

    def is_satisfiable(self, assumptions: Iterable[str] = ()) -> bool:
        """The assumptions are Boolean constants."""
        run, solver = self._run, self._solver
        run.check()
        solver.set(rlimit=int(min((run.work_left + 1) * _STEPS_A_UNIT, _MOST)))
        solver.set(timeout=int(min(run.remaining() * 1000 + 2, _MOST)))
        status = solver.check(*(z3.Bool(name, self._context) for name in assumptions))
        if status == z3.unknown and "keyboard" in solver.reason_unknown():
            raise KeyboardInterrupt
        before, self._steps = self._steps, dict(iter(solver.statistics())).get("rlimit count", self._steps)
        run.spend((self._steps - before) / _STEPS_A_UNIT)
        if status == z3.unknown:
            raise UndecidedError(f"z3 gave up: {solver.reason_unknown()}")
        return bool(status == z3.sat)

    def core(self) -> set[str]:
        """Assumptions that are unsatisfiable together."""
        return {assumption.decl().name() for assumption in self._solver.unsat_core()}

    def model(self) -> "Model":
        # A compact model has formulas in place of tables. The setting exists only for the whole process.
        before = z3.get_param("model.compact")
        z3.set_param("model.compact", False)
        try:
            return Model(self._solver.model(), self._context)
        finally:
            z3.set_param("model.compact", before)


class Model:
    """Every value is a number: true is 1, and each element of a sort has a number of its own.

    It is read through z3's C interface, which is ten times as fast as the objects around it.
    """

    def __init__(self, model: Any, context: Any) -> None:
        self._model, self._context = model, context.ref()
        self._constants = dict(self._declared(z3.Z3_model_get_num_consts, z3.Z3_model_get_const_decl))
        self._functions = dict(self._declared(z3.Z3_model_get_num_funcs, z3.Z3_model_get_func_decl))
        self._numbers: dict[int, int] = {}

    def constant(self, name: str) -> int:
        """0 if it is of no account."""
        if name not in self._constants:
            return 0
        return self._number(z3.Z3_model_get_const_interp(self._context, self._model.model, self._constants[name]))

    def function(self, name: str) -> tuple[dict[tuple[int, ...], int], int]:
        """Its values for some arguments, and that for all others."""
        if name not in self._functions:
            return {}, self.constant(name)
        context, values = self._context, {}
        table = z3.Z3_model_get_func_interp(context, self._model.model, self._functions[name])
        z3.Z3_func_interp_inc_ref(context, table)
        positions = range(z3.Z3_func_interp_get_arity(context, table))
        for index in range(z3.Z3_func_interp_get_num_entries(context, table)):
            entry = z3.Z3_func_interp_get_entry(context, table, index)
            z3.Z3_func_entry_inc_ref(context, entry)
            arguments = tuple([self._number(z3.Z3_func_entry_get_arg(context, entry, at)) for at in positions])
            values[arguments] = self._number(z3.Z3_func_entry_get_value(context, entry))
            z3.Z3_func_entry_dec_ref(context, entry)
        otherwise = z3.Z3_func_interp_get_else(context, table)
        number = self._number(otherwise) if otherwise else 0
        z3.Z3_func_interp_dec_ref(context, table)
        return values, number

    def _declared(self, count: Any, declaration: Any) -> Iterator[tuple[str, Any]]:
        context = self._context
        for index in range(count(context, self._model.model)):
            found = declaration(context, self._model.model, index)
            yield z3.Z3_get_symbol_string(context, z3.Z3_get_decl_name(context, found)), found

    def _number(self, value: Any) -> int:
        if value.value not in self._numbers:
            text = z3.Z3_ast_to_string(self._context, value)
            digits = text.strip("()").replace(" ", "")
            is_number = digits.lstrip("-").isdigit()
            self._numbers[value.value] = int(digits) if is_number else {"true": 1, "false": 0}.get(text, value.value)
        return self._numbers[value.value]
