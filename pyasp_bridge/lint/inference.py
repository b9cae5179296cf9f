"""What may stand in each argument of a program's predicates, whatever its input.

clingo drops a rule that can never apply, and says nothing. This finds such a rule before anything rests on it.
"""

import operator
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.asp_sources import LARGEST_INTEGER
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.asp_syntax import (
    Comparison,
    Operation,
    Pattern,
    RuleOutline,
    Scope,
    Signature,
    Use,
    Variable,
    outline,
    parts_of,
    pattern_text,
    variables_in,
)

from .predicates import did_you_mean, fault, heads_of
from .sorts import (
    ANYTHING,
    NOTHING,
    NUMBERS,
    Bindings,
    Some,
    Sort,
    arguments_in,
    common,
    is_number,
    matched,
    may_be_number,
    names_in,
    overlap,
)

# A predicate that keeps growing builds ever larger terms, and is then taken to hold anything.
_MOST_CHANGES = 8
_SORTS = {sort.value: sort for sort in Some}
_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "**": lambda base, exponent: base ** min(exponent, 64 + exponent % 2) if exponent >= 0 else 0,
}

_Occurrences = Iterator[tuple[RuleOutline, list[Sort]]]
"""Each rule that has one of some predicates, with what may stand in each argument there."""


class Inference:
    """`input_file` names the file in asp/sorts that describes the input, and `given` has more of it.

    The file does not speak for the predicates that the program has made its `own`. One that nothing mentions may hold
    anything. `constants` are set by #const or -c.
    """

    def __init__(
        self,
        rules: Sequence[RuleOutline],
        input_file: str,
        given: Mapping[Signature, Sort],
        constants: Mapping[str, Pattern],
        own: Collection[Signature] = (),
    ) -> None:
        self._rules, self._constants = rules, constants
        _refuse_circles(constants)
        sorts = [rule for rule in outline(asp_file(f"sorts/{input_file}.lp"))[0] if rule.heads[0].signature not in own]
        self._inputs = heads_of(sorts).union(given)
        self._atoms = dict.fromkeys(self._inputs | heads_of(rules), NOTHING)
        changes: Counter[Signature] = Counter()
        while True:
            derived: dict[Signature, Sort] = defaultdict(frozenset, given)
            for rule, is_sort in (*((rule, True) for rule in sorts), *((rule, False) for rule in rules)):
                for scope, bindings in self._scopes(rule):
                    for head in scope.heads:
                        derived[head.signature] |= self._value(
                            (head.signature[0], *head.terms), bindings, exact=is_sort
                        )
            growing = [name for name, known in self._atoms.items() if known != ANYTHING and known != derived[name]]
            if not growing:
                return
            changes.update(growing)
            self._atoms |= {name: ANYTHING if changes[name] > _MOST_CHANGES else derived[name] for name in growing}

    def argument(self, signature: Signature, position: int) -> Sort:
        atoms = self._atoms.get(signature, NOTHING)
        return ANYTHING if Some.TERM in atoms else NOTHING.union(*(arguments_in(atom)[position] for atom in atoms))

    def in_heads(self, *signatures: Signature) -> _Occurrences:
        return self._occurrences(signatures, lambda scope: scope.heads)

    def in_bodies(self, *signatures: Signature) -> _Occurrences:
        return self._occurrences(signatures, lambda scope: scope.body)

    def _occurrences(self, signatures: Collection[Signature], uses: Callable[[Scope], list[Use]]) -> _Occurrences:
        for rule in self._rules:
            for scope, bindings in self._scopes(rule):
                for use in (use for use in uses(scope) if use.signature in signatures):
                    yield rule, [self._value(term, bindings) for term in use.terms]

    def refuse_dead_code(self) -> None:
        for rule in self._rules:
            for scope, bindings in self._scopes(rule):
                operations = (part for term in scope.terms() for part in parts_of(term) if isinstance(part, Operation))
                causes = (
                    *(self._undefined(operation, bindings) for operation in operations),
                    *map(self._mismatch, scope.body),
                    self._clash(scope),
                    *(self._foregone(comparison, bindings) for comparison in scope.comparisons),
                )
                if cause := next(filter(None, causes), None):
                    raise fault(cause, rule)

    def _scopes(self, rule: RuleOutline) -> Iterator[tuple[Scope, Bindings]]:
        outer = self._bindings(rule.scopes[0], {})
        yield rule.scopes[0], outer
        yield from ((scope, self._bindings(scope, outer)) for scope in rule.scopes[1:])

    def _bindings(self, scope: Scope, outer: Bindings) -> Bindings:
        bindings = dict(outer)
        for use in (use for use in scope.body if use.binds):
            found = self._matched(use)
            for name in variables_in(*use.terms):
                sort = found[name] if found else NOTHING
                bindings[name] = common(bindings[name], sort) if name in bindings else sort
        equations = [(c.left, c.right) for c in scope.comparisons if c.binds and c.relation == "="]
        for pattern, term in [*equations, *(sides[::-1] for sides in equations)] * len(equations):
            if variables_in(term) <= bindings.keys():
                found = matched(self._resolved(pattern), self._value(term, bindings))
                bindings = (found or dict.fromkeys(variables_in(pattern), NOTHING)) | bindings
        # A test may rule out some names, so nothing is sure of a variable that it mentions.
        tested = [side for c in scope.comparisons if c.relation != "=" for side in (c.left, c.right)]
        tested += [term for use in scope.body if use.negated and use.signature in self._atoms for term in use.terms]
        for name in variables_in(*tested) & bindings.keys():
            if not all(map(is_number, bindings[name])):
                bindings[name] |= {Some.FILTERED}
        return bindings

    def _matched(self, use: Use) -> Bindings | None:
        pattern = (use.signature[0], *(self._resolved(term, use.signature in self._inputs) for term in use.terms))
        return matched(pattern, self._atoms.get(use.signature, ANYTHING))

    def _resolved(self, pattern: Pattern, by_value: bool = False) -> Pattern:
        """With its value for each constant that has one, or with a variable, since -c may give it another."""
        if isinstance(pattern, tuple):
            return (pattern[0], *(self._resolved(argument, by_value) for argument in pattern[1:]))
        if isinstance(pattern, str) and pattern in self._constants:
            return self._resolved(self._constants[pattern]) if by_value else Variable(pattern)
        return pattern

    def _value(self, pattern: Pattern, bindings: Bindings, *, exact: bool | None = None) -> Sort:
        """Numbers are kept apart in the input and within one rule. With `exact` False, each stands for all."""
        match pattern:
            case Variable(name):
                return bindings.get(name, ANYTHING)
            case str(name) if name in self._constants:
                return self._value(self._constants[name], {}, exact=exact) | {Some.SETTING}
            case str(name):
                return frozenset({_SORTS.get(name, name) if exact else name})
            case Operation(symbol, operands):
                is_open = symbol in ("#min", "#max", "#inf", "#sup") or (symbol, len(operands)) == ("-", 1)
                return ANYTHING if is_open and self._number(pattern) is None else NUMBERS
            case tuple((name, *terms)):
                arguments = [self._value(term, bindings, exact=exact) for term in terms]
                return frozenset({(str(name), *arguments)}) if all(arguments) else NOTHING
        assert not isinstance(pattern, tuple)
        return NUMBERS if isinstance(pattern, int) and exact is False else frozenset({pattern})

    def _number(self, pattern: Pattern) -> int | None:
        """The value of arithmetic without variables."""
        match pattern:
            case int():
                return pattern
            case str() if pattern in self._constants:
                return self._number(self._constants[pattern])
            case Operation(symbol, operands) if symbol in _ARITHMETIC:
                left, right = map(self._number, (0, *operands)[-2:])
                if left is not None and right is not None and max(abs(left), abs(right)) <= LARGEST_INTEGER:
                    return _ARITHMETIC[symbol](left, right)
        return None

    def _undefined(self, operation: Operation, bindings: Bindings) -> str | None:
        text, operands = pattern_text(operation), operation.operands
        if operation.symbol[0] == "@":
            return f"{text} is undefined, since petrasp runs no scripts"
        if operation.symbol in ("/", "\\") and self._number(operands[1]) == 0:
            return f"{text} is undefined"
        if abs(self._number(operation) or 0) > LARGEST_INTEGER:
            return f"{text} is beyond clingo's integers, which have 32 bits"
        for operand in operands if (operation.symbol, len(operands)) != ("-", 1) else ():
            if (sort := self._value(operand, bindings)) and not may_be_number(sort):
                if re.fullmatch(r"[a-z]\w*(-[a-z]\w*)+", text) and self._constants.keys().isdisjoint(text.split("-")):
                    return f'{text} is undefined; a name with a hyphen needs quotes: "{text}"'
                return self._unset(operand) or f"{text} is undefined, since {pattern_text(operand)} is no number"
        return None

    def _mismatch(self, use: Use) -> str | None:
        is_dead = self._atoms.get(use.signature) and self._matched(use) is None
        for position, term in enumerate(use.terms if is_dead else ()):
            sort = self.argument(use.signature, position)
            if matched(self._resolved(term, use.signature in self._inputs), sort) is None:
                return f"{pattern_text(use.atom)} can never hold: {_why_not(term, sort)}"
        return None

    def _clash(self, scope: Scope) -> str | None:
        """A variable that stands for a class in one atom and for a label in another, say."""
        seen: Bindings = {}
        for use in scope.body:
            found = self._matched(use) or {}
            for name, sort in ((name, found[name]) for name in sorted(variables_in(*use.terms)) if found):
                both = seen.setdefault(name, sort), sort
                if any(all(map(is_number, one)) for one in both) and not all(may_be_number(one) for one in both):
                    return f"in {pattern_text(use.atom)}, {name} cannot be what it is in the rest of the rule"
        return None

    def _foregone(self, comparison: Comparison, bindings: Bindings) -> str | None:
        sides = comparison.left, comparison.right
        left, right = (self._value(side, bindings) for side in sides)
        if not (left and right) or (all(map(is_number, left)) and all(map(is_number, right))):
            return None
        if comparison.relation in ("=", "!="):
            if overlap(left, right) or all(map(variables_in, sides)):
                return None
            term, others = (sides[1], left) if variables_in(sides[0]) else (sides[0], right)
            texts = " and ".join(map(pattern_text, sides))
            unset = None if variables_in(*sides) else self._unset(*sides)
            return unset or f"{texts} are never equal: {_why_not(term, others)}"
        # clingo puts every number before every name.
        for side, sort, others in ((sides[0], left, right), (sides[1], right, left)):
            if not may_be_number(sort) and all(is_number(other) for other in others - {Some.SETTING}):
                return self._unset(side) or f"{pattern_text(side)} is no number, and is compared with one"
        return None

    def _unset(self, *patterns: Pattern) -> str | None:
        unset = (name for name in patterns if isinstance(name, str) and name not in self._constants)
        return next((f"{name} has no value; give it one with #const or -c" for name in unset), None)


def _refuse_circles(constants: Mapping[str, Pattern]) -> None:
    uses = {name: [part for part in parts_of(value) if isinstance(part, str)] for name, value in constants.items()}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as circle:
        raise InputError(f"the constant {circle.args[1][0]} is defined by itself") from None


def _why_not(term: Pattern, sort: Sort) -> str:
    text = pattern_text(term)
    if all(map(is_number, sort)) and not isinstance(term, int):
        return f"only numbers stand there, and {text} is none; labels and states are numbers from 0"
    word = text.split("(")[0]
    return f"nothing gives {text} there{did_you_mean(word, () if word in names_in(sort) else names_in(sort))}"
