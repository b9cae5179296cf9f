"""The relations between labels hold only of different ones. Find the rules that forget it.

`disables(A, A)` is never true, which is surely a mistake. And `implies(A, B), implies(B, C), not implies(A, C)` holds
with A = C, which may be one. The test for that is to identify A with C, and see whether the body contradicts itself.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby
from typing import NamedTuple

from pyasp_bridge.solvers.asp_syntax import (
    Comparison,
    Operation,
    Pattern,
    RuleOutline,
    Scope,
    Signature,
    Use,
    Variable,
    parts_of,
    pattern_text,
)

from .predicates import heads_of

_Pair = tuple[Signature, int, int]
"""Two arguments of a predicate."""

# By their names, these might hold of a label and itself.
_OF_LTS = {((name, 2), 0, 1) for name in ("implies", "disables", "equivalent", "conflict", "no_conflict")}
_OF_LTS |= {(("falls_under", 3), 0, 1)}
_OF_PRESETS = {((name, 2), 0, 1) for name in ("equal", "overlap", "disjoint")}
# These could not.
_STRICT = {((name, 2), 0, 1) for name in ("stricter", "independent", "included", "dashed")}


class Finding(NamedTuple):
    rule: RuleOutline
    cause: str
    is_certain: bool


def same_label_findings(rules: Sequence[RuleOutline]) -> Iterator[Finding]:
    """At most one for each rule as it was written."""
    different = _inherited(_OF_LTS | _OF_PRESETS | _STRICT, rules, _Body.keeps_apart)
    misleading = _inherited(_OF_LTS, rules, _Body.passes_on)
    for _, unpooled in groupby(rules, lambda rule: rule.statement.location):
        found = [list(_findings(rule, different, misleading)) for rule in unpooled]
        certain = [[finding for finding in findings if finding.is_certain] for findings in found]
        # A pool such as implies((A; B), (A; B)) may mean only some of its rules.
        if all(certain):
            yield certain[0][0]
        elif first := next((finding for findings in found for finding in findings), None):
            yield first._replace(is_certain=False)


def _findings(rule: RuleOutline, different: set[_Pair], misleading: set[_Pair]) -> Iterator[Finding]:
    for scope in rule.scopes:
        body = _Body(rule, scope)
        for use, pair, first, second in _related(scope.body, misleading | _OF_PRESETS | _STRICT):
            atom, name = pattern_text(use.atom), use.signature[0]
            if body.equates(first, second):
                hint = "; in a claim, say disables_itself(A)" * (name == "disables")
                cause = f"{atom} is never true here, since {name} relates different labels only{hint}"
                yield Finding(rule, cause, pair in misleading)
            elif not use.binds and pair not in _STRICT and body.may_equate(first, second, different):
                one, other = pattern_text(first), pattern_text(second)
                never = pattern_text((name, *(first if term == second else term for term in use.terms)))
                cause = f"in {atom}, {one} and {other} may be one label, and {never} is never true"
                yield Finding(rule, f"{cause}; add {one} != {other} if they should differ", False)


def _related(uses: Sequence[Use], pairs: set[_Pair]) -> Iterator[tuple[Use, _Pair, Pattern, Pattern]]:
    for use in uses:
        for i, j in combinations(range(len(use.terms)), 2):
            if (use.signature, i, j) in pairs:
                yield use, (use.signature, i, j), use.terms[i], use.terms[j]


def _inherited(
    given: set[_Pair], rules: Sequence[RuleOutline], holds: Callable[["_Body", Pattern, Pattern, set[_Pair]], bool]
) -> set[_Pair]:
    """The given pairs, and those of the file's own predicates for which each of their rules `holds`."""
    pairs = given | {(own, i, j) for own in heads_of(rules) for i, j in combinations(range(own[1]), 2)}
    while failing := {
        pair
        for rule in rules
        for scope in rule.scopes
        for _, pair, first, second in _related(scope.heads, pairs - given)
        if not holds(_Body(rule, scope), first, second, pairs)
    }:
        pairs -= failing
    return pairs


class _Body:
    """All that holds within one scope of a rule."""

    def __init__(self, rule: RuleOutline, scope: Scope) -> None:
        scopes = [scope] if scope is rule.scopes[0] else [rule.scopes[0], scope]
        self._true = [_concluded(use) for each in scopes for use in each.body if use.binds]
        self._false = [use for each in scopes for use in each.body if use.negated]
        self._comparisons = [comparison for each in scopes for comparison in each.comparisons]
        self._equations = [(c.left, c.right) for c in self._comparisons if c.binds and c.relation == "="]

    def equates(self, first: Pattern, second: Pattern) -> bool:
        same = _identifying(self._equations)
        return same(first) == same(second) and not isinstance(same(first), Operation)

    def may_equate(self, first: Pattern, second: Pattern, different: set[_Pair]) -> bool:
        return not (_is_anonymous(first) or _is_anonymous(second) or self.keeps_apart(first, second, different))

    def keeps_apart(self, first: Pattern, second: Pattern, different: set[_Pair]) -> bool:
        """Whether they cannot be the same. Arithmetic has the benefit of the doubt."""
        same = _identifying([*self._equations, (first, second)])
        return (
            same(first) != same(second)
            or any(_is_false(comparison, same) for comparison in self._comparisons)
            or any(same(one) == same(other) for _, _, one, other in _related(self._true, different))
            or any(_denies(false, true, same) for false in self._false for true in self._true)
        )

    def passes_on(self, first: Pattern, second: Pattern, pairs: set[_Pair]) -> bool:
        """Whether one of these pairs relates them, and no test shows that the author has thought of A = B."""
        related = ({one, other} for _, _, one, other in _related(self._true, pairs))
        return not (self._false or self._comparisons) and {first, second} in related


def _concluded(use: Use) -> Use:
    """A step stands for its conclusion."""
    if use.signature == ("because", 3) and isinstance(conclusion := use.terms[1], tuple):
        return replace(use, signature=(str(conclusion[0]), len(conclusion) - 1), terms=conclusion[1:])
    return use


def _identifying(equations: Sequence[tuple[Pattern, Pattern]]) -> Callable[[Pattern], Pattern]:
    """A substitution that makes both sides the same, wherever one is a variable and the other a variable or number."""
    values: dict[Pattern, Pattern] = {}

    def substituted(term: Pattern) -> Pattern:
        if isinstance(term, tuple):
            return tuple(map(substituted, term))
        if isinstance(term, Operation):
            return Operation(term.symbol, tuple(map(substituted, term.operands)))
        return substituted(values[term]) if term in values else term

    for sides in equations:
        one, other = sorted(map(substituted, sides), key=lambda side: not isinstance(side, Variable))
        if isinstance(one, Variable) and isinstance(other, Variable | int) and one != other:
            values[one] = other
    return substituted


def _is_false(comparison: Comparison, same: Callable[[Pattern], Pattern]) -> bool:
    left, right = same(comparison.left), same(comparison.right)
    if left == right:
        # A comparison that does not bind stands after `not`.
        return (comparison.relation in ("!=", "<", ">")) == comparison.binds
    return comparison.relation == "=" and (left in parts_of(right) or right in parts_of(left))


def _denies(false: Use, true: Use, same: Callable[[Pattern], Pattern]) -> bool:
    arguments = zip(false.terms, true.terms, strict=False)
    return false.signature == true.signature and all(_is_anonymous(f) or same(f) == same(t) for f, t in arguments)


def _is_anonymous(term: Pattern) -> bool:
    return pattern_text(term) == "_"
