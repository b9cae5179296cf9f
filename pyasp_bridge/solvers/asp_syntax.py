"""The adapter to clingo's syntax trees: which predicates and variables each rule of a file uses."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from clingo import SymbolType
from clingo.ast import AST, AggregateFunction, ASTType, ComparisonOperator, Sign

from .asp import statements_of

Signature = tuple[str, int]

_ANONYMOUS = count()
# A guard to the left of an aggregate compares the other way round.
_LOWER_ON_THE_RIGHT = (ComparisonOperator.GreaterThan, ComparisonOperator.GreaterEqual)
_LOWER_ON_THE_LEFT = (ComparisonOperator.LessThan, ComparisonOperator.LessEqual)


@dataclass(frozen=True)
class Use:
    """An atom in a rule, with the variables of each argument. Anonymous ones start with an underscore."""

    signature: Signature
    arguments: tuple[frozenset[str], ...]
    negated: bool = False
    more_is_less: bool = False
    """It stands in an aggregate or condition that further instances can make false."""


@dataclass
class RuleOutline:
    file: str
    line: int
    heads: list[Use] = field(default_factory=list)
    chooses: bool = False
    body: list[Use] = field(default_factory=list)
    outer: set[str] = field(default_factory=set)
    """The variables that are not local to an aggregate or condition."""
    equated: list[frozenset[str]] = field(default_factory=list)
    ordered: set[str] = field(default_factory=set)
    """The variables that are compared by size."""
    constants: set[str] = field(default_factory=set)
    bounds: set[str] = field(default_factory=set)
    """The constants that an aggregate is compared with."""


def outline(path: str) -> tuple[list[RuleOutline], set[Signature]]:
    """The rules of a file and of those it includes, and the predicates declared with #defined."""
    statements = statements_of(path)
    declared = {(s.name, s.arity) for s in statements if s.ast_type is ASTType.Defined}
    rules = [rule for s in statements if s.ast_type is ASTType.Rule for rule in s.unpool()]
    return [_outline(rule) for rule in rules], declared


def defined_constants(path: str) -> dict[str, int]:
    """The line of each #const."""
    definitions = (statement for statement in statements_of(path) if statement.ast_type is ASTType.Definition)
    return {definition.name: definition.location.begin.line for definition in definitions}


def _outline(rule: AST) -> RuleOutline:
    start = rule.location.begin
    outlined = RuleOutline(start.filename, start.line)
    outlined.chooses = rule.head.ast_type is not ASTType.Literal
    if outlined.chooses:
        for element in _descendants(rule.head, ASTType.ConditionalLiteral):
            outlined.heads += _uses(element.literal)
            outlined.body += (use for literal in element.condition for use in _uses(literal))
    elif rule.head.sign == Sign.NoSign:
        outlined.heads += _uses(rule.head)
    else:
        # A negated head is a constraint on the opposite literal.
        outlined.body += (replace(use, negated=rule.head.sign == Sign.DoubleNegation) for use in _uses(rule.head))
        outlined.outer |= _variables(rule.head)
    for literal in rule.body:
        if literal.ast_type is ASTType.Literal and literal.atom.ast_type in (ASTType.SymbolicAtom, ASTType.Comparison):
            outlined.outer |= {name for name in _variables(literal) if not name.startswith("_")}
            outlined.body += _uses(literal)
        else:
            more_is_less = not _is_lower_bound(literal)
            inner = (node for node in _descendants(literal, ASTType.Literal) if node is not literal)
            outlined.body += (use for node in inner for use in _uses(node, more_is_less))
    for comparison in _descendants(rule, ASTType.Comparison):
        if any(guard.comparison == ComparisonOperator.Equal for guard in comparison.guards):
            outlined.equated.append(_variables(comparison))
        if any(guard.comparison in _LOWER_ON_THE_LEFT + _LOWER_ON_THE_RIGHT for guard in comparison.guards):
            outlined.ordered |= _variables(comparison)
    outlined.constants = _constants(rule)
    for aggregate in (*_descendants(rule, ASTType.BodyAggregate), *_descendants(rule, ASTType.Aggregate)):
        outlined.bounds.update(*(_constants(guard) for guard in (aggregate.left_guard, aggregate.right_guard) if guard))
    return outlined


def _constants(node: AST) -> set[str]:
    symbols = (term.symbol for term in _descendants(node, ASTType.SymbolicTerm))
    return {symbol.name for symbol in symbols if symbol.type is SymbolType.Function and not symbol.arguments}


def _is_lower_bound(literal: AST) -> bool:
    if literal.ast_type is not ASTType.Literal or literal.sign != Sign.NoSign:
        return False
    atom = literal.atom
    counts = atom.ast_type is ASTType.Aggregate or (
        atom.ast_type is ASTType.BodyAggregate and atom.function == AggregateFunction.Count
    )
    return counts and all(
        guard is None or guard.comparison in lower
        for guard, lower in ((atom.left_guard, _LOWER_ON_THE_LEFT), (atom.right_guard, _LOWER_ON_THE_RIGHT))
    )


def _uses(literal: AST, more_is_less: bool = False) -> Iterator[Use]:
    if literal.atom.ast_type is ASTType.SymbolicAtom:
        term, sign = literal.atom.symbol, ""
        if term.ast_type is ASTType.UnaryOperation:
            term, sign = term.argument, "-"
        if term.ast_type is ASTType.Function:
            arguments = tuple(map(_variables, term.arguments))
            yield Use((sign + term.name, len(arguments)), arguments, literal.sign != Sign.NoSign, more_is_less)


def _variables(node: AST) -> frozenset[str]:
    names = (variable.name for variable in _descendants(node, ASTType.Variable))
    return frozenset(f"_{next(_ANONYMOUS)}" if name == "_" else name for name in names)


def _descendants(node: AST, kind: ASTType) -> Iterator[AST]:
    if node.ast_type is kind:
        yield node
    for key in node.child_keys:
        child = getattr(node, key)
        for item in (child,) if isinstance(child, AST) else child or ():
            yield from _descendants(item, kind)
