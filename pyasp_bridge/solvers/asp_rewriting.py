"""Read off, and rewrite, the parts of a program that its outline leaves out."""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from math import inf

from clingo import Number, Symbol, SymbolType, ast
from clingo.ast import AST, AggregateFunction, ASTType, Sign

from pyasp_bridge.models.errors import InputError

from .asp import statements_of
from .asp_syntax import Parsed, RuleOutline, Signature


def count_limits(path: str, constants: Mapping[str, str]) -> dict[tuple[str, int], float]:
    """For the rules at each file and line, the largest number that a count is compared with.

    It is infinite for an interval, and for an aggregate that is no count or is compared with something else.
    """
    statements = statements_of(path)
    definitions = sorted((s for s in statements if s.ast_type is ASTType.Definition), key=lambda s: not s.is_default)
    values = {definition.name: str(definition.value) for definition in definitions} | dict(constants)
    limits: dict[tuple[str, int], float] = {}
    for rule in (statement for statement in statements if statement.ast_type is ASTType.Rule):
        found = [0.0]
        for node in _nodes(rule):
            is_aggregate = node.ast_type is ASTType.BodyAggregate
            if node.ast_type is ASTType.Interval or (is_aggregate and node.function != AggregateFunction.Count):
                found.append(inf)
            elif is_aggregate or node.ast_type is ASTType.Aggregate:
                texts = (str(guard.term) for guard in (node.left_guard, node.right_guard) if guard)
                found += (int(n) if (n := values.get(text, text)).isdigit() else inf for text in texts)
        at = rule.location.begin.filename, rule.location.begin.line
        limits[at] = max(limits.get(at, 0), *found)
    return limits


def argument_signatures(path: str, predicate: str) -> dict[Signature | None, tuple[str, int]]:
    """The name and arity of each term that the unary predicate is derived for, with its first file and line.

    None stands for the terms that have no name, and for integrity constraints.
    """
    found: dict[Signature | None, tuple[str, int]] = {}
    for rule in (rule for s in statements_of(path) if s.ast_type is ASTType.Rule for rule in s.unpool()):
        at, head = (rule.location.begin.filename, rule.location.begin.line), rule.head
        if head.ast_type is not ASTType.Literal:
            continue
        if head.atom.ast_type is not ASTType.SymbolicAtom or head.sign:
            found.setdefault(None, at)
        elif _signature(head.atom.symbol) == (predicate, 1):
            found.setdefault(_signature(head.atom.symbol.arguments[0]), at)
    return found


def statements_in(text: str) -> list[AST]:
    statements: list[AST] = []
    ast.parse_string(text, statements.append)
    return statements


def renamed_text(path: str, predicates: Collection[Signature], suffix: str) -> str:
    """The file and those that it includes as one text, in which these predicates have longer names."""

    def renamed(term: AST) -> AST:
        if term.ast_type is ASTType.UnaryOperation:
            return term.update(argument=renamed(term.argument))
        if term.ast_type is ASTType.Pool:
            return term.update(arguments=[renamed(option) for option in term.arguments])
        return term.update(name=term.name + suffix) if _signature(term) in predicates else term

    class Renamer(ast.Transformer):
        def visit_SymbolicAtom(self, atom: AST) -> AST:
            return atom.update(symbol=renamed(atom.symbol))

    return "\n".join(str(Renamer()(statement)) for statement in statements_of(path))


def without_constraints(path: str) -> str | None:
    """The file and those that it includes as one text, less its integrity constraints. None if it has none."""
    statements = statements_of(path)
    kept = [s for s in statements if s.ast_type is not ASTType.Rule or str(s.head) != "#false"]
    return "\n".join(map(str, kept)) if len(kept) < len(statements) else None


@lru_cache(maxsize=64)
def with_questions(file: Parsed, questions: frozenset[Signature]) -> tuple[list[AST], dict[RuleOutline, int]]:
    """For a program in which some predicates are questions, answered from outside.

    Gives its statements, less what it shows, with a rule that derives _asked(Number, Question) where the rest of a
    question's body holds, but for the questions to its right. And for each rule that asks, its last number.
    """
    added: list[AST] = []
    last = {}
    for rule in (rule for rule in file.rules if any(use.signature in questions for use in rule.body)):
        asked = [literal for literal in rule.statement.body if _predicate(literal) in questions]
        others = [literal for literal in rule.statement.body if _predicate(literal) not in questions]
        if any(use.signature in questions for scope in rule.scopes[1:] for use in scope.body):
            cause = "a question cannot stand in an aggregate or a condition; ask it in a rule of its own"
            raise InputError(cause, rule.file, rule.line)
        if len(asked) < sum(use.signature in questions for use in rule.body):
            raise InputError("a question belongs in the body of a rule", rule.file, rule.line)
        for index, literal in enumerate(asked):
            at, last[rule] = literal.location, len(added)
            atom = ast.Function(at, "_asked", [ast.SymbolicTerm(at, Number(len(added))), literal.atom.symbol], False)
            added.append(ast.Rule(at, ast.Literal(at, Sign.NoSign, ast.SymbolicAtom(atom)), [*others, *asked[:index]]))
    left_out = ASTType.ShowSignature, ASTType.ShowTerm, ASTType.Comment
    kept = (statement for statement in file.statements if statement.ast_type not in left_out)
    return [*kept, ast.Program(file.statements[0].location, "base", []), *added], last


def _predicate(literal: AST) -> Signature | None:
    is_atom = literal.ast_type is ASTType.Literal and literal.atom.ast_type is ASTType.SymbolicAtom
    return _signature(literal.atom.symbol) if is_atom else None


def _signature(term: AST) -> Signature | None:
    if term.ast_type is ASTType.Function and term.name:
        return term.name, len(term.arguments)
    symbol: Symbol | None = term.symbol if term.ast_type is ASTType.SymbolicTerm else None
    if symbol is not None and symbol.type is SymbolType.Function and symbol.name:
        return symbol.name, len(symbol.arguments)
    return None


def _nodes(node: AST) -> Iterator[AST]:
    yield node
    for key in node.child_keys:
        child = getattr(node, key)
        for item in (child,) if isinstance(child, AST) else child or ():
            yield from _nodes(item)
