"""What clingo's terms, arithmetic and comparisons mean where labels, states and places are unknowns.

Labels and states are numbers to clingo, so they may meet numbers and each other. A place is like no other term.
"""

import operator
from collections.abc import Callable, Mapping

from pyasp_bridge.models.asp_sources import LARGEST_INTEGER
from pyasp_bridge.solvers.asp import symbol_of, term_text
from pyasp_bridge.solvers.terms import Term, Text

from .formulas import (
    FALSE,
    TRUE,
    Expression,
    UntranslatableError,
    Value,
    Variable,
    below,
    both,
    call,
    negation,
    same,
    truth,
)
from .syntax import Name, Operation, Pattern

Bindings = dict[str, Value]

_NUMBERS = {"Label": "label_number", "State": "state_number"}
# clingo rounds towards zero.
_OPERATIONS: Mapping[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: int(left / right),
    "\\": lambda left, right: left - right * int(left / right),
}


def value_of(pattern: Pattern, bindings: Bindings) -> Value:
    """The bindings have the constants too, whose names no variable can have."""
    match pattern:
        case Name(text):
            return bindings[text]
        case str():
            return bindings.get(pattern, pattern)
        case (str(name), *arguments):
            return (name, *[value_of(argument, bindings) for argument in arguments])
        case Operation(symbol, (left, right)):
            return _computed(symbol, value_of(left, bindings), value_of(right, bindings))
    assert isinstance(pattern, int | Text)
    return pattern


def _computed(symbol: str, *operands: Value) -> Expression:
    left, right = map(number_of, operands)
    if left is None or right is None or (symbol in "/\\" and right == 0):
        raise UntranslatableError(f"this use of {symbol} is undefined")
    if isinstance(left, int) and isinstance(right, int):
        if abs(result := _OPERATIONS[symbol](left, right)) > LARGEST_INTEGER:
            raise UntranslatableError(f"{result} is beyond clingo's integers")
        return result
    if symbol in "+-" or (symbol == "*" and (isinstance(left, int) or isinstance(right, int))):
        return call(symbol, left, right)
    raise UntranslatableError(f"{symbol} on unknown numbers cannot be translated")


def number_of(value: Value) -> Expression | None:
    if isinstance(value, Variable):
        return call(_NUMBERS[value.sort], value) if value.sort in _NUMBERS else None
    return None if isinstance(value, str | Text | tuple) else value


def equal(left: Value, right: Value) -> Expression:
    if isinstance(left, Variable) and isinstance(right, Variable) and left.sort == right.sort:
        return same(left, right)
    if isinstance(left, tuple) and isinstance(right, tuple):
        return both(*map(equal, left, right)) if len(left) == len(right) and left[:1] == right[:1] else FALSE
    first, second = number_of(left), number_of(right)
    return truth(left == right) if first is None or second is None else same(first, second)


def compared(left: Value, relation: str, right: Value) -> Expression:
    match relation:
        case "=":
            return equal(left, right)
        case "!=":
            return negation(equal(left, right))
        case ">" | "<=":
            left, right = right, left
    return _less(left, right) if relation in "<>" else negation(_less(left, right))


def _less(left: Value, right: Value) -> Expression:
    first, second = number_of(left), number_of(right)
    if first is not None and second is not None:
        return below(first, second)
    terms = ground(left), ground(right)
    if terms[0] is None or terms[1] is None:
        raise UntranslatableError("the order of terms other than numbers cannot be translated")
    return truth(symbol_of(terms[0]) < symbol_of(terms[1]))


def ground(value: Value) -> "Term | None":
    """The term, if no unknown stands in it."""
    if isinstance(value, tuple):
        terms = [term for term in map(ground, value) if term is not None]
        return tuple(terms) if len(terms) == len(value) else None
    return value if isinstance(value, int | str | Text) else None


def match(pattern: Pattern, value: Value, bindings: Bindings) -> Expression:
    """When the pattern has this value. Its unbound variables are bound on the way."""
    if isinstance(pattern, Name) and pattern.text not in bindings:
        bindings[pattern.text] = value
        return TRUE
    if not isinstance(pattern, tuple):
        return equal(value_of(pattern, bindings), value)
    if not isinstance(value, tuple) or len(value) != len(pattern) or value[0] != pattern[0]:
        return FALSE
    conditions = []
    for inner, part in zip(pattern[1:], value[1:], strict=True):
        if (condition := match(inner, part, bindings)) == FALSE:
            return FALSE
        conditions.append(condition)
    return both(*conditions)


def value_text(value: Value, name: Callable[[Variable], str]) -> str:
    if isinstance(value, Variable):
        return name(value)
    if isinstance(value, tuple):
        return f"{value[0]}({', '.join(value_text(part, name) for part in value[1:])})" if value[1:] else str(value[0])
    return term_text(value) if isinstance(value, int | str | Text) else "…"
