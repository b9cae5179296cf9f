"""Give each quantified formula a name, so that a solver can take it for an atom.

Afterwards a quantifier stands only at the top of a definition, as in q(x) ↔ ∃y. matrix(x, y).
"""

from dataclasses import replace
from itertools import combinations

from .formulas import (
    TRUE,
    Apply,
    Definition,
    Exists,
    Expression,
    Stated,
    Total,
    UntranslatableError,
    Value,
    Variable,
    both,
    either,
    exists,
    free_variables,
    fresh,
    instance,
    negation,
    substitute,
)
from .values import equal

# To count up to k takes k variables that all differ.
_MOST_COUNTED = 6


class Quantifiers:
    def __init__(self) -> None:
        self.recursive: list[tuple[Definition, Definition]] = []
        """Each recursive definition that was met, with the predicate that stands for it and has no body."""
        self._definitions: dict[Definition, Definition] = {}

    def named(self, expression: Expression, scope: str, atom: tuple[Value, ...]) -> Expression:
        """New definitions are called after the scope and the atom."""
        match expression:
            case Stated(body=body):
                return self.named(body, scope, atom)
            case Exists():
                free = tuple(dict.fromkeys(free_variables(expression)))
                return Apply(self._quantified(Definition(scope, (*atom, "some"), free), expression), free)
            case Apply("<" | "=" as relation, (left, right)) if (plain := counted(left, relation, right)) is not None:
                return self.named(plain, scope, atom)
            case Apply("not", (inner,)):
                return negation(self.named(inner, scope, atom))
            case Apply(function, arguments):
                callee = function if isinstance(function, str) else self._definition(function)
                return Apply(callee, tuple(self.named(argument, scope, atom) for argument in arguments))
            case Total(location=location):
                cause = f"a proof cannot add up, and compares a count only with a number up to {_MOST_COUNTED}"
                raise UntranslatableError(cause, *location)
        return expression

    def _definition(self, old: Definition) -> Definition:
        if old not in self._definitions:
            new = replace(old)
            if old.is_recursive:
                self.recursive.append((old, new))
            elif isinstance(old.body, Exists):
                self._quantified(new, old.body)
            else:
                new.body = self.named(old.body, old.scope, old.atom)
            self._definitions[old] = new
        return self._definitions[old]

    def _quantified(self, definition: Definition, formula: Exists) -> Definition:
        scope, atom, parameters = definition.scope, definition.atom, (*definition.parameters, *formula.variables)
        matrix = Definition(scope, (*atom, "by"), parameters, self.named(formula.body, scope, atom))
        definition.body = Exists(formula.variables, Apply(matrix, parameters))
        return definition


def matrix_of(definition: Definition) -> Definition | None:
    """If the definition is a quantified one."""
    match definition:
        case Definition(is_recursive=False, body=Exists(_, Apply(Definition() as matrix))):
            return matrix
    return None


def counted(left: Expression, relation: str, right: Expression, most: int = _MOST_COUNTED) -> Expression | None:
    """The comparison of a count with a number, in first-order terms."""
    total, number = (left, right) if isinstance(left, Total) else (right, left)
    if not isinstance(total, Total) or total.is_sum or not isinstance(number, int) or number > most:
        return None
    if relation == "=":
        return both(_at_least(total, number), negation(_at_least(total, number + 1)))
    return negation(_at_least(total, number)) if total is left else _at_least(total, number + 1)


def _at_least(total: Total, number: int, chosen: tuple[int, ...] = ()) -> Expression:
    """There are so many different tuples. `chosen` says from which elements the first ones come."""
    if len(chosen) < number:
        later = range(chosen[-1] if chosen else 0, len(total.elements))
        return either(*(_at_least(total, number, (*chosen, index)) for index in later))
    variables: list[Variable] = []
    conditions: list[Expression] = [TRUE]
    tuples = []
    for element in (total.elements[index] for index in chosen):
        renamed = fresh(element.variables)
        variables += renamed.values()
        conditions.append(substitute(element.condition, renamed))
        tuples.append(instance(("", *element.terms), renamed))
    return exists(variables, both(*conditions, *(negation(equal(*pair)) for pair in combinations(tuples, 2))))
