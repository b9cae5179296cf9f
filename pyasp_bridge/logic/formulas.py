"""First-order formulas about labels, states, places and nets, simplified as they are built.

A *value* is what an ASP variable stands for: a term of `solvers.terms`, in which expressions may stand too.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, cast

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.terms import Text

Sort = Literal["Label", "State", "Place", "Net"]
Location = tuple[str, int]

SORTS: tuple[Sort, ...] = ("Label", "State", "Place", "Net")
FUNCTIONS: Mapping[str, tuple[tuple[Sort, ...], str]] = {
    "enabled": (("State", "Label"), "Bool"),
    "edge": (("State", "Label", "State"), "Bool"),
    "takes": (("Place", "Label"), "Int"),
    "puts": (("Place", "Label"), "Int"),
    "tokens": (("Place", "State"), "Int"),
    "place": (("Net", "Place"), "Bool"),
    "solves": (("Net",), "Bool"),
    "label_number": (("Label",), "Int"),
    "state_number": (("State",), "Int"),
    "location": (("Label",), "Int"),
}
"""What all else is defined by, with the sorts of the arguments and of the result."""


class UntranslatableError(InputError):
    """Valid ASP that has no formula here."""


@dataclass(frozen=True, eq=False, slots=True)
class Variable:
    """Two variables differ even if their names do not, so that no substitution captures one."""

    name: str
    sort: Sort


@dataclass(frozen=True, slots=True)
class Apply:
    """A connective, an operator, one of the FUNCTIONS or a defined predicate, with its arguments."""

    function: "str | Definition"
    arguments: tuple["Expression", ...] = ()


@dataclass(frozen=True, slots=True)
class Exists:
    variables: tuple[Variable, ...]
    body: "Expression"


@dataclass(frozen=True, slots=True)
class Element:
    """Of an aggregate: the tuples that `terms` takes on where the condition holds."""

    variables: tuple[Variable, ...]
    terms: tuple["Value", ...]
    condition: "Expression"


@dataclass(frozen=True, slots=True)
class Total:
    """The number of different tuples, or the sum of their first terms."""

    elements: tuple[Element, ...]
    is_sum: bool
    location: Location


@dataclass(frozen=True, slots=True)
class Stated:
    """A formula with the literal that it comes from, so that a proof can name it."""

    text: str
    names: tuple[str, ...]
    values: tuple["Value", ...]
    body: "Expression"


Expression: TypeAlias = int | Variable | Apply | Exists | Total | Stated
Value: TypeAlias = "Expression | str | Text | tuple[Value, ...]"

TRUE, FALSE = Apply("true"), Apply("false")


@dataclass(eq=False)
class Definition:
    """The atoms of one predicate that have one form, such as violation(crossing(P, Q)), and when they hold."""

    scope: str
    atom: tuple[Value, ...]
    parameters: tuple[Variable, ...]
    body: Expression = FALSE
    is_recursive: bool = False
    """Then the body is known to be equivalent to the atom, but does not define it."""
    is_inlined: bool = False

    def of(self, arguments: Iterable[Expression]) -> Expression:
        if self.body == TRUE:
            return TRUE
        return self.unfolded(arguments) if self.is_inlined else Apply(self, tuple(arguments))

    def unfolded(self, arguments: Iterable[Expression]) -> Expression:
        return substitute(self.body, dict(zip(self.parameters, arguments, strict=True)))


def call(function: str, *arguments: Expression) -> Expression:
    return Apply(function, arguments)


def both(*parts: Expression) -> Expression:
    return _joined("and", TRUE, FALSE, parts)


def either(*parts: Expression) -> Expression:
    return _joined("or", FALSE, TRUE, parts)


def _joined(connective: str, neutral: Apply, decisive: Apply, parts: Sequence[Expression]) -> Expression:
    kept = dict.fromkeys(item for part in parts for item in operands(part, connective) if item != neutral)
    if decisive in kept:
        return decisive
    return Apply(connective, tuple(kept)) if len(kept) > 1 else next(iter(kept), neutral)


def operands(formula: Expression, connective: str) -> tuple[Expression, ...]:
    return formula.arguments if isinstance(formula, Apply) and formula.function == connective else (formula,)


def negation(formula: Expression) -> Expression:
    match formula:
        case Apply("true"):
            return FALSE
        case Apply("false"):
            return TRUE
        case Apply("not", (inner,)):
            return inner
    return call("not", formula)


def truth(holds: bool) -> Expression:
    return TRUE if holds else FALSE


def same(left: Expression, right: Expression) -> Expression:
    """Of two expressions of one sort."""
    if left == right or (isinstance(left, int) and isinstance(right, int)):
        return truth(left == right)
    return call("=", left, right)


def below(left: Expression, right: Expression) -> Expression:
    if isinstance(left, int) and isinstance(right, int):
        return truth(left < right)
    return FALSE if left == right else call("<", left, right)


def stated(text: str, values: Mapping[str, Value], formula: Expression) -> Expression:
    return formula if formula in (TRUE, FALSE) else Stated(text, tuple(values), tuple(values.values()), formula)


def exists(variables: Iterable[Variable], body: Expression) -> Expression:
    """A variable that the body equates with another is replaced by that one."""
    bound = list(variables)
    while replaced := equated(bound, body):
        bound, body = [variable for variable in bound if variable not in replaced], substitute(body, replaced)
    match body.body if isinstance(body, Stated) else body:
        # A proof would name the end of the edge, and then perhaps that of the next, and so on.
        case Apply("edge", (source, label, target)) if target in bound and target != source:
            body = call("enabled", source, label)
    free = set(free_variables(body))
    # There is always a state, a region and a net, but an LTS may have no label.
    kept = tuple(variable for variable in bound if variable in free or variable.sort == "Label")
    return Exists(kept, body) if kept and body != FALSE else body


def equated(bound: Sequence[Variable], body: Expression) -> dict[Variable, Expression]:
    """What the conjuncts of the body say that some of the bound variables are. Later ones give way to earlier ones."""
    rank = {variable: index for index, variable in enumerate(bound)}
    replaced: dict[Variable, Expression] = {}
    for part in operands(body, "and"):
        match part:
            case Apply("=", (Variable() as left, Variable() as right)):
                kept, gone = sorted((left, right), key=lambda variable: rank.get(variable, -1))
                if gone in rank and gone not in replaced and kept not in replaced and gone not in replaced.values():
                    replaced[gone] = kept
    return replaced


_BUILDERS: dict[object, Callable[..., Expression]] = {"and": both, "or": either, "not": negation, "=": same, "<": below}


def substitute(expression: Expression, values: Mapping[Variable, Expression]) -> Expression:
    match expression:
        case Variable():
            return values.get(expression, expression)
        case Apply(function, arguments) if arguments:
            replaced = tuple([substitute(argument, values) for argument in arguments])
            return _BUILDERS[function](*replaced) if function in _BUILDERS else Apply(function, replaced)
        case Exists(variables, body):
            body = substitute(body, values)
            return body if body == FALSE else Exists(variables, body)
        case Stated(text, names, terms, body):
            return stated(text, dict(zip(names, instance(terms, values), strict=True)), substitute(body, values))
        case Total(elements):
            changed = (
                Element(e.variables, instance(e.terms, values), substitute(e.condition, values)) for e in elements
            )
            return replace(expression, elements=tuple(changed))
    return expression


def instance(terms: tuple[Value, ...], values: Mapping[Variable, Expression]) -> tuple[Value, ...]:
    return tuple(
        instance(term, values)
        if isinstance(term, tuple)
        else term
        if isinstance(term, str | Text)
        else substitute(term, values)
        for term in terms
    )


def fresh(variables: Iterable[Variable]) -> dict[Variable, Variable]:
    return {variable: Variable(variable.name, variable.sort) for variable in variables}


def free_variables(value: Value) -> Iterator[Variable]:
    """In the order in which they stand, with repeats."""
    if isinstance(value, Variable):
        yield value
    elif isinstance(value, Total):
        for element in value.elements:
            inner = free_variables((*element.terms, element.condition))
            yield from (variable for variable in inner if variable not in element.variables)
    elif isinstance(value, Exists):
        yield from (variable for variable in free_variables(value.body) if variable not in value.variables)
    else:
        for part in parts_of(value):
            yield from free_variables(part)


def parts_of(value: Value) -> tuple[Value, ...]:
    match value:
        case tuple():
            return value
        case Apply(_, arguments):
            return arguments
        case Exists(_, body):
            return (body,)
        case Stated(_, _, values, body):
            return (body, *values)
        case Total(elements):
            return tuple(part for element in elements for part in (*element.terms, element.condition))
    return ()


def definitions_in(value: Value, is_monotone: bool = True) -> Iterator[tuple[Definition, bool]]:
    """Those that it calls directly, each with whether more such atoms can only make it truer."""
    if isinstance(value, Apply) and isinstance(value.function, Definition):
        yield value.function, is_monotone
    turns = isinstance(value, Total) or (isinstance(value, Apply) and value.function == "not")
    for part in parts_of(value):
        yield from definitions_in(part, is_monotone and not turns)


def as_expression(value: Value) -> Expression:
    return cast(Expression, value)
