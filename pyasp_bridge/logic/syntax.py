"""Read ASP files as rules of a few simple forms. A rule of another form keeps the reason why it has no formula."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import TypeAlias

from clingo import ast
from clingo.ast import AST, ASTType

from pyasp_bridge.models.asp_sources import Source, sources_from
from pyasp_bridge.solvers.asp import statements_of, term_of
from pyasp_bridge.solvers.terms import Text

from .formulas import Location, UntranslatableError

Signature = tuple[str, int]


@dataclass(frozen=True, slots=True)
class Name:
    """A variable of a rule. Each anonymous one has a name of its own: ANONYMOUS and a number."""

    text: str


ANONYMOUS = "?"


@dataclass(frozen=True, slots=True)
class Operation:
    symbol: str
    operands: tuple["Pattern", ...]


Pattern: TypeAlias = "int | str | Text | Name | Operation | tuple[Pattern, ...]"
"""A term with variables. A tuple has a name and then arguments, as in `solvers.terms`."""


@dataclass(frozen=True)
class Atom:
    pattern: tuple[Pattern, ...]
    negations: int
    text: str

    @property
    def signature(self) -> Signature:
        return str(self.pattern[0]), len(self.pattern) - 1


@dataclass(frozen=True)
class Comparison:
    """One of the relations, or `..` for the left side lying in the interval on the right."""

    left: Pattern
    relation: str
    right: Pattern
    text: str


@dataclass(frozen=True)
class Conditional:
    """`literal : conditions`, which holds if the literal does wherever the conditions do."""

    literal: tuple["Literal", ...]
    conditions: tuple["Literal", ...]
    text: str


@dataclass(frozen=True)
class Aggregate:
    """It gives the `result` its value. Its guards are comparisons with that."""

    result: Name
    is_sum: bool
    elements: tuple[tuple[tuple[Pattern, ...], tuple["Literal", ...]], ...]


@dataclass(frozen=True)
class Denial:
    """Not all of these comparisons hold."""

    comparisons: tuple[Comparison, ...]
    text: str


Literal: TypeAlias = Atom | Comparison | Conditional | Aggregate | Denial


@dataclass(frozen=True)
class Rule:
    """An integrity constraint has the head CONSTRAINT."""

    head: tuple[Pattern, ...]
    body: tuple[Literal, ...]
    location: Location
    fault: str | None = None
    """Why it cannot be translated. Only the predicate of its head is then known."""

    @property
    def signature(self) -> Signature:
        return str(self.head[0]), len(self.head) - 1


CONSTRAINT = ("a constraint", 0)


@dataclass
class Rules:
    rules: list[Rule] = field(default_factory=list)
    constants: dict[str, Pattern] = field(default_factory=dict)
    overrides: dict[str, Pattern] = field(default_factory=dict)
    """The constants with [override], which win wherever they stand."""
    declared: set[Signature] = field(default_factory=set)
    """With #defined."""


def read(paths: Iterable[str]) -> Rules:
    """The files with those that they include, each once."""
    found = Rules()
    for source in {source.text: source for path in paths for source in sources_from(path)}.values():
        own = _read(source)
        found.rules += own.rules
        found.constants |= own.constants
        found.overrides |= own.overrides
        found.declared |= own.declared
    return found


def names_in(item: "Pattern | Literal", *, inner: bool = True) -> Iterator[str]:
    """The variables. Without `inner`, not those that stand only inside an aggregate or a condition."""
    parts: Iterable[Pattern | Literal] = ()
    match item:
        case Name(text):
            yield text
        case tuple(parts) | Operation(_, parts) | Atom(parts) | Denial(parts):
            pass
        case Comparison(left, _, right):
            parts = left, right
        case Conditional(literal, conditions) if inner:
            parts = *literal, *conditions
        case Aggregate(result, _, elements):
            parts = result, *(part for terms, conditions in elements if inner for part in (*terms, *conditions))
    for part in parts:
        yield from names_in(part, inner=inner)


def atoms_in(literals: Iterable[Literal]) -> Iterator[Atom]:
    for literal in literals:
        match literal:
            case Atom():
                yield literal
            case Conditional(inner, conditions):
                yield from atoms_in((*inner, *conditions))
            case Aggregate(_, _, elements):
                yield from atoms_in(condition for _, conditions in elements for condition in conditions)


@lru_cache(maxsize=256)
def _read(source: Source) -> Rules:
    found = Rules()
    for statement in statements_of(source.path):
        start = statement.location.begin
        if start.filename != source.path:
            break
        location = source.path, start.line
        match statement.ast_type:
            case ASTType.Rule | ASTType.External:
                found.rules += (rule for part in statement.unpool() for rule in _rules(part, statement, location))
            case ASTType.Defined:
                found.declared.add((statement.name, statement.arity))
            case ASTType.Definition:
                constants = found.constants if statement.is_default else found.overrides
                constants[statement.name] = _Reader(location).term(statement.value, None)
            case ASTType.Program if statement.name == "base" and not statement.parameters:
                pass
            case ASTType.Program | ASTType.Script | ASTType.Edge | ASTType.TheoryDefinition:
                raise UntranslatableError(f"`{str(statement).split()[0]}` cannot be translated", *location)
    return found


def _rules(statement: AST, with_pools: AST, location: Location) -> Iterator[Rule]:
    try:
        # clingo reads it as "for each case, one of these". Unpooling would ask for the same one in each case.
        if any(part.ast_type is ASTType.ConditionalLiteral and part.literal.unpool()[1:] for part in with_pools.body):
            raise UntranslatableError("a pool before a colon cannot be translated")
        yield _Reader(location).rule(statement)
    except UntranslatableError as error:
        head = statement.atom if statement.ast_type is ASTType.External else statement.head
        # Whatever else it does, such a rule may rule out answer sets.
        for name, arity in {*_signatures(head), CONSTRAINT}:
            yield Rule((name, *[0] * arity), (), location, error.cause)


def _signatures(node: AST) -> Iterator[Signature]:
    if node.ast_type is ASTType.SymbolicAtom:
        symbol = node.symbol
        if symbol.ast_type is ASTType.Function:
            yield symbol.name, len(symbol.arguments)
    elif node.ast_type is ASTType.ConditionalLiteral:
        yield from _signatures(node.literal)
    else:
        for child in (getattr(node, key) for key in node.child_keys):
            for part in [child] if isinstance(child, AST) else child or ():
                yield from _signatures(part)


_RELATIONS: Mapping[int, str] = {
    ast.ComparisonOperator.Equal: "=",
    ast.ComparisonOperator.NotEqual: "!=",
    ast.ComparisonOperator.LessThan: "<",
    ast.ComparisonOperator.LessEqual: "<=",
    ast.ComparisonOperator.GreaterThan: ">",
    ast.ComparisonOperator.GreaterEqual: ">=",
}
_OPERATORS: Mapping[int, str] = {
    ast.BinaryOperator.Plus: "+",
    ast.BinaryOperator.Minus: "-",
    ast.BinaryOperator.Multiplication: "*",
    ast.BinaryOperator.Division: "/",
    ast.BinaryOperator.Modulo: "\\",
}
_NEGATIONS: Mapping[int, int] = {ast.Sign.NoSign: 0, ast.Sign.Negation: 1, ast.Sign.DoubleNegation: 2}
_SUMS: Mapping[int, bool] = {ast.AggregateFunction.Count: False, ast.AggregateFunction.Sum: True}


class _Reader:
    """An interval becomes a variable, whose range is added to the literals of the `scope` in which it stands."""

    def __init__(self, location: Location) -> None:
        self._location, self._numbers = location, count()

    def rule(self, statement: AST) -> Rule:
        if statement.ast_type is ASTType.External:
            raise self._refusal("`#external`")
        head, body = statement.head, list[Literal]()
        if head.ast_type is not ASTType.Literal:
            raise self._refusal("a choice")
        for literal in statement.body:
            self._literal(literal, body)
        if head.atom.ast_type is ASTType.SymbolicAtom and head.sign == ast.Sign.NoSign:
            return Rule(self._atom(head.atom, body), tuple(body), self._location)
        if head.atom.ast_type is not ASTType.BooleanConstant or head.atom.value or head.sign != ast.Sign.NoSign:
            raise self._refusal(f"the head `{head}`")
        return Rule((CONSTRAINT[0],), tuple(body), self._location)

    def _literal(self, node: AST, scope: list[Literal]) -> None:
        text = str(node).replace(",", ", ")
        if node.ast_type is ASTType.ConditionalLiteral:
            if ".." in str(node.literal):
                raise self._refusal("an interval before a colon")
            scope.append(Conditional(self._literals([node.literal]), self._literals(node.condition), text))
            return
        atom, negations = node.atom, _NEGATIONS[node.sign]
        if atom.ast_type is ASTType.SymbolicAtom:
            scope.append(Atom(self._atom(atom, scope), negations, text))
            return
        comparisons = [Comparison(*compared, text) for compared in self._compared(atom, scope)]
        scope += [Denial(tuple(comparisons), text)] if negations == 1 else comparisons

    def _literals(self, nodes: Iterable[AST]) -> tuple[Literal, ...]:
        scope: list[Literal] = []
        for node in nodes:
            self._literal(node, scope)
        return tuple(scope)

    def _compared(self, atom: AST, scope: list[Literal]) -> Iterator[tuple[Pattern, str, Pattern]]:
        if atom.ast_type is ASTType.BooleanConstant:
            yield int(atom.value), "=", 1
        elif atom.ast_type is ASTType.Comparison:
            left = self.term(atom.term, scope)
            for guard in atom.guards:
                yield left, _RELATIONS[guard.comparison], (left := self.term(guard.term, scope))
        else:
            scope.append(aggregate := self._aggregate(atom))
            if guard := atom.left_guard:
                yield self.term(guard.term, scope), _RELATIONS[guard.comparison], aggregate.result
            if guard := atom.right_guard:
                yield aggregate.result, _RELATIONS[guard.comparison], self.term(guard.term, scope)

    def _aggregate(self, node: AST) -> Aggregate:
        if node.ast_type is ASTType.Aggregate:
            counted = [self._literals([element.literal, *element.condition]) for element in node.elements]
            atoms = [first for first, *_ in counted if isinstance(first, Atom) and not first.negations]
            if len(atoms) < len(counted):
                raise self._refusal("a count of anything but atoms")
            return Aggregate(
                self._new_name("#"), False, tuple(zip(((a.pattern,) for a in atoms), counted, strict=True))
            )
        if node.ast_type is not ASTType.BodyAggregate or node.function not in _SUMS:
            raise self._refusal("an aggregate other than #count and #sum")
        elements = []
        for element in node.elements:
            conditions = list(self._literals(element.condition))
            elements.append((tuple([self.term(term, conditions) for term in element.terms]), tuple(conditions)))
        return Aggregate(self._new_name("#"), _SUMS[node.function], tuple(elements))

    def _atom(self, node: AST, scope: list[Literal]) -> tuple[Pattern, ...]:
        if node.symbol.ast_type is not ASTType.Function:
            raise self._refusal("classical negation")
        return node.symbol.name, *[self.term(argument, scope) for argument in node.symbol.arguments]

    def term(self, node: AST, scope: list[Literal] | None) -> Pattern:
        match node.ast_type:
            case ASTType.Variable:
                return self._new_name() if node.name == "_" else Name(node.name)
            case ASTType.SymbolicTerm if str(node) not in ("#inf", "#sup"):
                return term_of(node.symbol)
            case ASTType.Function if not node.external:
                arguments = [self.term(argument, scope) for argument in node.arguments]
                return (node.name, *arguments) if arguments or not node.name else str(node.name)
            case ASTType.UnaryOperation if node.operator_type == ast.UnaryOperator.Minus:
                return Operation("-", (0, self.term(node.argument, scope)))
            case ASTType.BinaryOperation if node.operator_type in _OPERATORS:
                operands = self.term(node.left, scope), self.term(node.right, scope)
                return Operation(_OPERATORS[node.operator_type], operands)
            case ASTType.Interval if scope is not None:
                name, ends = self._new_name("#"), ("", self.term(node.left, scope), self.term(node.right, scope))
                scope.append(Comparison(name, "..", ends, str(node)))
                return name
        raise self._refusal(f"the term `{node}`")

    def _new_name(self, prefix: str = ANONYMOUS) -> Name:
        return Name(f"{prefix}{next(self._numbers)}")

    def _refusal(self, what: str) -> UntranslatableError:
        return UntranslatableError(f"{what} cannot be translated", *self._location)
