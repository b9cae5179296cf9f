"""Spell a formula out for given labels, states and places, as SMT-LIB without quantifiers or functions."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product

from pyasp_bridge.models.run import Run

from .formulas import (
    FUNCTIONS,
    Apply,
    Definition,
    Exists,
    Expression,
    Sort,
    Stated,
    Total,
    Value,
    Variable,
    instance,
)
from .smtlib import DefinitionNames, number_text
from .values import equal, ground, number_of

Scope = Mapping[Variable, Variable]
"""The element that each variable stands for. An element is a variable too, whose name may stand in a symbol."""

_WORK_AN_INSTANCE = 12


def all_of(parts: Iterable[str]) -> str:
    return _joined("and", "true", "false", parts)


def any_of(parts: Iterable[str]) -> str:
    return _joined("or", "false", "true", parts)


def _joined(connective: str, neutral: str, decisive: str, parts: Iterable[str]) -> str:
    kept: dict[str, None] = {}
    for part in parts:
        if part == decisive:
            return decisive
        if part != neutral:
            kept[part] = None
    return f"({connective} {' '.join(kept)})" if len(kept) > 1 else next(iter(kept), neutral)


def opposite(text: str) -> str:
    return {"true": "false", "false": "true"}.get(text) or (text[5:-1] if text.startswith("(not ") else f"(not {text})")


class Expansion:
    """A solver can read the `lines` in their order. Each function becomes constants, such as takes.p1.a.

    `known` may give a function's value instead. `present` says when an element counts, where not all do. A recursive
    predicate holds just where one of its rules applies; with a `depth`, only by a derivation of at most that depth.
    """

    def __init__(
        self,
        elements: Mapping[Sort, Sequence[Variable]],
        run: Run,
        known: Callable[[str, Sequence[Variable]], str | None] = lambda *_: None,
        present: Callable[[Variable], str] = lambda _: "true",
        depth: int | None = None,
    ) -> None:
        self.lines: list[str] = []
        self._elements, self._run, self._known, self._present, self._depth = elements, run, known, present, depth
        self._names = DefinitionNames()
        self._texts: dict[tuple[object, ...], str] = {}
        self._unexplained: list[tuple[str, Definition, tuple[Variable, ...]]] = []

    def constant(self, function: str, *arguments: Variable) -> str:
        if (function, arguments) not in self._texts:
            if (text := self._known(function, arguments)) is None:
                text = _symbol(function, arguments)
                self.lines.append(f"(declare-const {text} {FUNCTIONS[function][1]})")
            self._texts[function, arguments] = text
        return self._texts[function, arguments]

    def formula(self, expression: Expression, scope: Scope) -> str:
        text = self._text(expression, scope, self._depth)
        while self._unexplained:
            name, definition, arguments = self._unexplained.pop()
            self.lines.append(f"(assert (= {name} {self._body(definition, arguments, None)}))")
        return text

    def _text(self, expression: Expression, scope: Scope, depth: int | None) -> str:
        match expression:
            case Apply(Definition() as definition, arguments):
                return self._atom(definition, _elements(arguments, scope), depth)
            case Apply("and" | "or" as connective, parts):
                return (all_of if connective == "and" else any_of)(self._text(part, scope, depth) for part in parts)
            case Apply("not", (inner,)):
                return opposite(self._text(inner, scope, depth))
            case Apply("=", (Variable(), Variable()) as sides):
                return "true" if len(set(_elements(sides, scope))) == 1 else "false"
            case Apply(str(function), arguments) if function in FUNCTIONS:
                return self.constant(function, *_elements(arguments, scope))
            case Apply(str(operator), arguments):
                return _operation(operator, [self._text(argument, scope, depth) for argument in arguments])
            case Stated(body=body):
                return self._text(body, scope, depth)
            case Exists(variables, body):
                return any_of(text for _, text in self._instances(variables, body, scope, depth))
            case Total():
                return self._total(expression, scope, depth)
        assert isinstance(expression, int)
        return number_text(expression)

    def _instances(
        self, variables: Sequence[Variable], body: Expression, scope: Scope, depth: int | None
    ) -> Iterator[tuple[Scope, str]]:
        for values in product(*(self._elements[variable.sort] for variable in variables)):
            self._run.spend(_WORK_AN_INSTANCE)
            inner = {**scope, **dict(zip(variables, values, strict=True))}
            if (text := self._text(body, inner, depth)) != "false":
                yield inner, all_of([*map(self._present, values), text])

    def _atom(self, definition: Definition, arguments: tuple[Variable, ...], depth: int | None) -> str:
        if definition.is_recursive and depth == 0:
            return "false"
        key = definition, arguments, depth
        if key not in self._texts:
            name = _symbol(self._names[definition], arguments) + f"@{depth}" * (depth != self._depth)
            if definition.is_recursive and depth is None:
                self.lines.append(f"(declare-const {name} Bool)")
                self._unexplained.append((name, definition, arguments))
            elif " " in (text := self._body(definition, arguments, depth and depth - definition.is_recursive)):
                self.lines.append(f"(define-fun {name} () Bool {text})")
            else:
                name = text
            self._texts[key] = name
        return self._texts[key]

    def _body(self, definition: Definition, arguments: tuple[Variable, ...], depth: int | None) -> str:
        return self._text(definition.body, dict(zip(definition.parameters, arguments, strict=True)), depth)

    def _total(self, total: Total, scope: Scope, depth: int | None) -> str:
        conditions: dict[tuple[Value, ...], list[str]] = {}
        for element in total.elements:
            for inner, text in self._instances(element.variables, element.condition, scope, depth):
                conditions.setdefault(instance(("", *element.terms), inner), []).append(text)
        tuples = [(terms, any_of(texts)) for terms, texts in conditions.items()]
        # Elements differ from each other, but an unknown number may equal anything.
        may_coincide = len(total.elements) > 1 or not all(_is_fixed(e.terms) for e in total.elements)
        summands = []
        for index, (terms, holds) in enumerate(tuples):
            earlier = tuples[:index] if may_coincide else ()
            repeats = any_of(all_of([text, self._text(equal(terms, other), {}, depth)]) for other, text in earlier)
            weight = number_of(terms[1]) if total.is_sum else 1
            assert weight is not None
            summands.append(f"(ite {all_of([holds, opposite(repeats)])} {self._text(weight, {}, depth)} 0)")
        return f"(+ {' '.join(summands)})" if len(summands) > 1 else next(iter(summands), "0")


def _is_fixed(value: Value) -> bool:
    return (
        all(map(_is_fixed, value))
        if isinstance(value, tuple)
        else isinstance(value, Variable) or ground(value) is not None
    )


def _elements(arguments: Iterable[Expression], scope: Scope) -> tuple[Variable, ...]:
    return tuple([scope.get(argument, argument) for argument in arguments if isinstance(argument, Variable)])


def _symbol(function: str, arguments: Iterable[Variable]) -> str:
    """A net without a name is the only one."""
    return ".".join([function, *(argument.name for argument in arguments if argument.name)])


def _operation(operator: str, operands: Sequence[str]) -> str:
    if operator in "<=" and all(map(str.isdigit, operands)):
        left, right = map(int, operands)
        return "true" if (left < right if operator == "<" else left == right) else "false"
    return f"({operator} {' '.join(operands)})" if operands else operator
