"""The adapter to clingo's syntax trees: terms with variables as Python values, and an outline of each rule.

Reading a node is slow, so each is read once.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import TypeAlias

from clingo import SymbolType
from clingo.ast import AST, AggregateFunction, ASTType, BinaryOperator, ComparisonOperator, Sign, UnaryOperator

from pyasp_bridge.models.asp_sources import Source, sources_from
from pyasp_bridge.models.errors import InputError

from .asp import statements_of, term_of
from .terms import Text

Signature = tuple[str, int]

_ANONYMOUS = count()
_UNARY = {UnaryOperator.Minus: "-", UnaryOperator.Negation: "~", UnaryOperator.Absolute: "|"}
_BINARY = {
    BinaryOperator.Plus: "+",
    BinaryOperator.Minus: "-",
    BinaryOperator.Multiplication: "*",
    BinaryOperator.Division: "/",
    BinaryOperator.Modulo: "\\",
    BinaryOperator.Power: "**",
    BinaryOperator.And: "&",
    BinaryOperator.Or: "?",
    BinaryOperator.XOr: "^",
}
_RELATIONS = {
    ComparisonOperator.Equal: "=",
    ComparisonOperator.NotEqual: "!=",
    ComparisonOperator.LessThan: "<",
    ComparisonOperator.LessEqual: "<=",
    ComparisonOperator.GreaterThan: ">",
    ComparisonOperator.GreaterEqual: ">=",
}
_AGGREGATES = {AggregateFunction.Count: "#count", AggregateFunction.Min: "#min", AggregateFunction.Max: "#max"}


@dataclass(frozen=True)
class Variable:
    """Each anonymous one has a name of its own, which starts with an underscore."""

    name: str


@dataclass(frozen=True)
class Operation:
    """Arithmetic, an interval, a call such as @f, or the value of an aggregate such as #count."""

    symbol: str
    operands: "tuple[Pattern, ...]" = ()


Pattern: TypeAlias = "int | str | Text | Variable | Operation | tuple[Pattern, ...]"


def pattern_of(node: AST) -> Pattern:
    """The node has no pools."""
    match node.ast_type:
        case ASTType.Variable:
            name = node.name
            return Variable(f"_{next(_ANONYMOUS)}" if name == "_" else name)
        case ASTType.Function:
            name, arguments = node.name, tuple(map(pattern_of, node.arguments))
            if node.external:
                return Operation(f"@{name}", arguments)
            return (name, *arguments) if arguments or not name else name
        case ASTType.SymbolicTerm:
            symbol = node.symbol
            is_extreme = symbol.type in (SymbolType.Infimum, SymbolType.Supremum)
            return Operation(str(symbol)) if is_extreme else term_of(symbol)
        case ASTType.UnaryOperation:
            return Operation(_UNARY[UnaryOperator(node.operator_type)], (pattern_of(node.argument),))
    symbol = ".." if node.ast_type is ASTType.Interval else _BINARY[BinaryOperator(node.operator_type)]
    return Operation(symbol, (pattern_of(node.left), pattern_of(node.right)))


def parts_of(pattern: Pattern) -> Iterator[Pattern]:
    """The pattern and all that is within it."""
    yield pattern
    if isinstance(pattern, tuple | Operation):
        for part in pattern[1:] if isinstance(pattern, tuple) else pattern.operands:
            yield from parts_of(part)


def variables_in(*patterns: Pattern) -> frozenset[str]:
    return frozenset(part.name for pattern in patterns for part in parts_of(pattern) if isinstance(part, Variable))


def pattern_text(pattern: Pattern) -> str:
    match pattern:
        case Variable(name):
            return "_" if name[1:].isdigit() and name[0] == "_" else name
        case Text(value):
            return f'"{value}"'
        case Operation(symbol, (left, right)) if symbol[0] != "@":
            return f"{pattern_text(left)}{symbol}{pattern_text(right)}"
        case Operation(symbol, operands):
            return pattern_text((symbol, *operands)) if operands else symbol
        case (name, *arguments):
            return f"{name}({', '.join(map(pattern_text, arguments))})"
    return str(pattern)


@dataclass(frozen=True)
class Use:
    """An atom in a rule."""

    signature: Signature
    terms: tuple[Pattern, ...]
    negated: bool = False
    more_is_less: bool = False
    """It stands in an aggregate or condition that further instances can make false."""
    binds: bool = False
    """It gives its variables their values."""

    @property
    def arguments(self) -> tuple[frozenset[str], ...]:
        """The variables of each."""
        return tuple(map(variables_in, self.terms))

    @property
    def atom(self) -> Pattern:
        return (self.signature[0], *self.terms) if self.terms else self.signature[0]


@dataclass(frozen=True)
class Comparison:
    left: Pattern
    relation: str
    right: Pattern
    binds: bool = False


@dataclass
class Scope:
    """A rule's body, or one element of an aggregate, choice or conditional literal, which has variables of its own."""

    heads: list[Use] = field(default_factory=list)
    body: list[Use] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    counted: list[Pattern] = field(default_factory=list)

    def terms(self) -> Iterator[Pattern]:
        yield from (term for use in (*self.heads, *self.body) for term in use.terms)
        yield from (side for compared in self.comparisons for side in (compared.left, compared.right))
        yield from self.counted


@dataclass(eq=False)
class RuleOutline:
    file: str
    line: int
    last_line: int
    statement: AST
    scopes: list[Scope] = field(default_factory=lambda: [Scope()])
    """The outer one first."""
    chooses: bool = False
    outer: set[str] = field(default_factory=set)
    """The variables that are not local to an aggregate or condition."""
    equated: list[frozenset[str]] = field(default_factory=list)
    ordered: set[str] = field(default_factory=set)
    """The variables that are compared by size."""

    @property
    def heads(self) -> list[Use]:
        return [use for scope in self.scopes for use in scope.heads]

    @property
    def body(self) -> list[Use]:
        return [use for scope in self.scopes for use in scope.body]

    @property
    def needs(self) -> set[Signature]:
        """The predicates that must have a true atom for the rule to apply."""
        return {use.signature for use in self.scopes[0].body if use.binds}

    @property
    def constants(self) -> set[str]:
        return {part for part in self.parts() if isinstance(part, str)}

    def parts(self) -> Iterator[Pattern]:
        """Every term, at any depth."""
        return (part for scope in self.scopes for term in scope.terms() for part in parts_of(term))


@dataclass(frozen=True)
class Definition:
    """A #const."""

    value: Pattern
    file: str
    line: int


@dataclass(frozen=True, eq=False)
class Parsed:
    """A file with those that it includes."""

    statements: list[AST]
    rules: list[RuleOutline]
    """Without pools."""
    declared: set[Signature]
    """With #defined."""
    definitions: dict[str, Definition]
    shown: set[Signature]

    def facts(self) -> list[AST]:
        """Just the facts, with the constants that they may use."""
        definitions = (statement for statement in self.statements if statement.ast_type is ASTType.Definition)
        return [*definitions, *(rule.statement for rule in self.rules if not (rule.chooses or rule.statement.body))]


def parsed(path: str) -> Parsed:
    return _parsed(tuple(sources_from(path)))


def outline(path: str) -> tuple[list[RuleOutline], set[Signature]]:
    """The rules of a file and of those it includes, and the predicates declared with #defined."""
    return (found := parsed(path)).rules, found.declared


def without_comments(statements: Iterable[AST]) -> list[AST]:
    return [statement for statement in statements if statement.ast_type is not ASTType.Comment]


def refuse_other_parts(statements: Iterable[AST]) -> None:
    """Only the part named base is grounded, so whatever stands in another would be dropped."""
    for part in (statement for statement in statements if statement.ast_type is ASTType.Program):
        if part.name != "base" or part.parameters:
            start = part.location.begin
            cause = f"the rules after `{part}` would never be used; remove that line"
            raise InputError(cause, start.filename, start.line)


@lru_cache(maxsize=256)
def _parsed(sources: tuple[Source, ...]) -> Parsed:
    found = Parsed(statements_of(sources[0].path), [], set(), {}, set())
    for statement in found.statements:
        match statement.ast_type:
            case ASTType.Rule:
                found.rules.extend(map(_outline, statement.unpool()))
            case ASTType.Defined:
                found.declared.add((statement.name, statement.arity))
            case ASTType.ShowSignature:
                found.shown.add((statement.name, statement.arity))
            case ASTType.Definition if not statement.is_default or statement.name not in found.definitions:
                start = statement.location.begin
                found.definitions[statement.name] = Definition(pattern_of(statement.value), start.filename, start.line)
    return found


def _outline(rule: AST) -> RuleOutline:
    (start, end), head = rule.location, rule.head
    outlined = RuleOutline(start.filename, start.line, end.line, rule)
    outer = outlined.scopes[0]
    outlined.chooses = head.ast_type is not ASTType.Literal
    if outlined.chooses:
        _read_elements(head, outlined, in_head=True)
    elif head.sign == Sign.NoSign:
        _read_literal(head, outlined, outer, outer.heads)
    else:
        # A negated head is a constraint on the opposite literal.
        _read_literal(head, outlined, outer, outer.body, negated=head.sign == Sign.DoubleNegation)
        outlined.outer |= variables_in(*outer.terms())
    for literal in rule.body:
        atom = literal.atom if literal.ast_type is ASTType.Literal else literal
        if atom.ast_type in (ASTType.SymbolicAtom, ASTType.Comparison, ASTType.BooleanConstant):
            names = _read_literal(literal, outlined, outer, outer.body, binds=True)
            outlined.outer |= {name for name in names if not name.startswith("_")}
        else:
            _read_elements(atom, outlined, is_true=atom is not literal and literal.sign == Sign.NoSign)
    return outlined


def _read_elements(node: AST, rule: RuleOutline, *, in_head: bool = False, is_true: bool = False) -> None:
    """Those of an aggregate, a choice or a disjunction, or a single conditional literal."""
    kind = node.ast_type
    if kind is ASTType.TheoryAtom:
        raise InputError("petrasp knows no theory atoms", rule.file, rule.line)
    is_lower_bound = False
    if kind not in (ASTType.ConditionalLiteral, ASTType.Disjunction):
        value = Operation("#count" if kind is ASTType.Aggregate else _AGGREGATES.get(node.function, "#sum"))
        guards = []
        if left := node.left_guard:
            guards.append(Comparison(pattern_of(left.term), _RELATIONS[left.comparison], value, is_true))
        if right := node.right_guard:
            guards.append(Comparison(value, _RELATIONS[right.comparison], pattern_of(right.term), is_true))
        rule.scopes[0].comparisons += guards
        from_below = (guard.relation[0] == (">" if guard.left is value else "<") for guard in guards)
        is_lower_bound = is_true and value.symbol == "#count" and all(from_below)
    more_is_less = not (in_head or is_lower_bound)
    for element in [node] if kind is ASTType.ConditionalLiteral else node.elements:
        rule.scopes.append(scope := Scope())
        if element.ast_type is not ASTType.ConditionalLiteral:
            scope.counted += map(pattern_of, element.terms)
            element = element.condition if in_head else element
        if element.ast_type is ASTType.ConditionalLiteral:
            uses, binds = scope.heads if in_head else scope.body, kind is ASTType.Aggregate and not in_head
            _read_literal(element.literal, rule, scope, uses, more_is_less=more_is_less, binds=binds)
        for literal in element.condition:
            _read_literal(literal, rule, scope, scope.body, more_is_less=more_is_less, binds=True)


def _read_literal(
    literal: AST,
    rule: RuleOutline,
    scope: Scope,
    uses: list[Use],
    *,
    negated: bool | None = None,
    more_is_less: bool = False,
    binds: bool = False,
) -> frozenset[str]:
    """Returns its variables."""
    atom, negated = literal.atom, literal.sign != Sign.NoSign if negated is None else negated
    binds = binds and not negated
    if atom.ast_type is ASTType.SymbolicAtom:
        term, sign = pattern_of(atom.symbol), ""
        if isinstance(term, Operation):
            term, sign = term.operands[0], "-"
        name, *terms = term if isinstance(term, tuple) else (term,)
        uses.append(Use((f"{sign}{name}", len(terms)), tuple(terms), negated, more_is_less, binds))
        return variables_in(term)
    if atom.ast_type is not ASTType.Comparison:
        return frozenset()
    sides, relations = [pattern_of(atom.term)], []
    for guard in atom.guards:
        sides.append(pattern_of(guard.term))
        relations.append(_RELATIONS[guard.comparison])
        scope.comparisons.append(Comparison(sides[-2], relations[-1], sides[-1], binds))
    names = variables_in(*sides)
    if "=" in relations:
        rule.equated.append(names)
    if any(relation[0] in "<>" for relation in relations):
        rule.ordered |= names
    return names
