"""Write formulas in SMT-LIB."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from .formulas import FUNCTIONS, SORTS, Apply, Definition, Exists, Expression, Stated, Value, Variable
from .quantifiers import matrix_of
from .values import value_text

Scope = Mapping[Variable, str]

DECLARATIONS = (
    *(f"(declare-sort {sort} 0)" for sort in SORTS),
    *(f"(declare-fun {name} ({' '.join(sorts)}) {result})" for name, (sorts, result) in FUNCTIONS.items()),
)
_RESERVED = ("BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING")


def comment(text: str) -> str:
    """One line, whatever a user's name has in it."""
    return "; " + "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)


def number_text(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def unused(name: str, taken: Iterable[str]) -> str:
    taken = {*taken, *_RESERVED}
    return next(new for new in (f"{name}{n if n > 1 else ''}" for n in count(1)) if new not in taken)


def with_names(scope: Scope, variables: Iterable[Variable]) -> dict[Variable, str]:
    wider = dict(scope)
    for variable in variables:
        wider[variable] = unused(re.sub(r"^_+|'", "", variable.name).capitalize(), wider.values())
    return wider


def words_of(formula: Stated, scope: Scope) -> str:
    """The literal, with the terms that its variables stand for."""
    values = dict(zip(formula.names, formula.values, strict=True))

    def replaced(name: re.Match[str]) -> str:
        return value_text(values[name[0]], lambda v: scope.get(v, v.name)) if name[0] in values else name[0]

    return re.sub(r"\"(?:\\.|[^\"])*\"|[\w']+", replaced, formula.text)


class DefinitionNames(dict[Definition, str]):
    """Such as brac.violation.crossing. The dot keeps a user's names from meaning anything to a solver."""

    def __missing__(self, definition: Definition) -> str:
        words = [definition.scope, *_words_in(definition.atom)]
        words = words[:4] + words[4:][-1:]
        self[definition] = unused(re.sub(r"[^\w.-]", "_", ".".join(words), flags=re.ASCII), self.values())
        return self[definition]


def _words_in(value: Value) -> Iterator[str]:
    if isinstance(value, tuple):
        yield from (word for part in value for word in _words_in(part))
    elif isinstance(value, str | int) and value != "":
        yield str(value)


class Writer:
    """For formulas whose quantifiers are named. A solver can read the `lines` in their order."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.names = DefinitionNames()

    def text(self, expression: Expression, scope: Scope) -> str:
        if isinstance(expression, int):
            return number_text(expression)
        if isinstance(expression, Variable):
            return scope[expression]
        assert isinstance(expression, Apply)
        return self.applied(expression.function, [self.text(part, scope) for part in expression.arguments])

    def applied(self, function: str | Definition, arguments: Iterable[str]) -> str:
        name = function if isinstance(function, str) else self._defined(function)
        return f"({name} {text})" if (text := " ".join(arguments)) else name

    def meanings(self) -> Iterator[str]:
        """Of the quantified definitions, which the lines only declare. Writing one may bring up others."""
        done = 0
        while waiting := list(self.names)[done:]:
            done += len(waiting)
            yield from (self._meaning(definition) for definition in waiting if matrix_of(definition))

    def _meaning(self, definition: Definition) -> str:
        assert isinstance(definition.body, Exists)
        scope = with_names({}, (*definition.parameters, *definition.body.variables))
        atom = self.text(Apply(definition, definition.parameters), scope)
        matrix = self.text(definition.body.body, scope)
        same = f"(= {atom} (exists ({_sorted(definition.body.variables, scope)}) {matrix}))"
        return f"(forall ({_sorted(definition.parameters, scope)}) {same})" if definition.parameters else same

    def _defined(self, definition: Definition) -> str:
        if definition in self.names:
            return self.names[definition]
        name, scope = self.names[definition], with_names({}, definition.parameters)
        if definition.is_recursive or matrix_of(definition):
            self.lines.append(f"(declare-fun {name} ({' '.join(p.sort for p in definition.parameters)}) Bool)")
        else:
            body = self.text(definition.body, scope)
            self.lines.append(f"(define-fun {name} ({_sorted(definition.parameters, scope)}) Bool\n  {body})")
        return name


def _sorted(variables: Iterable[Variable], scope: Scope) -> str:
    return " ".join(f"({scope[variable]} {variable.sort})" for variable in variables)
