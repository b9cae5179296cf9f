"""Instances that all have a net cannot refute a claim that they have one. Find the rules that never apply to them."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import cast

from pyasp_bridge.lint.predicates import heads_of
from pyasp_bridge.models.claim_language import SOLVABLE
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.asp_syntax import Operation, Pattern, RuleOutline, Use, Variable, parts_of
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.workbench.instances.properties import Where

from .claim import Claim
from .questions import Reading, reading_of

_PROBLEMS = ("disabled", "distinct")


class Guarantees:
    """What a claim, run for the class `reading`, is sure to find on instances that have a net of each `known` class."""

    def __init__(self, claim: Claim, reading: Reading, known: Sequence[Reading], where: Where) -> None:
        self._claim, self._reading, self._known = claim, reading, known
        # A claim that defines a notion itself means its own.
        self._true, self._false = ({(n, 0) for n in names} - claim.heads for names in (where.wanted, where.unwanted))

    def block(self, rule: RuleOutline) -> bool:
        """Whether its body denies one of them."""
        body = rule.scopes[0].body
        if any(use.binds and use.signature in self._false for use in body):
            return True
        # The outline does not tell one `not` from two.
        denied = (use for use in body if use.negated and self._is_sure(use, rule, (rule,)))
        return any(denied) and "not not" not in str(rule.statement)

    def _is_sure(self, use: Use, rule: RuleOutline, path: tuple[RuleOutline, ...]) -> bool:
        """Whether the atom, which stands in the rule, is true wherever the rest of the first rule of the `path` is."""
        if use.signature == ("solvable", 1) or (use.signature == ("region", 2) and _is_a_problem(use.terms[1])):
            classes = self._classes_of(use, rule)
            return bool(classes) and all(self._is_guaranteed(asked, path[0]) for asked in classes)
        if use.signature == ("class", 1):
            return isinstance(use.terms[0], Variable)
        if use.signature in self._true:
            return True
        helpers = (r for r in self._claim.rules if r not in path and any(head.atom == use.atom for head in r.heads))
        return any(self._applies(r, path) for r in helpers)

    def _applies(self, helper: RuleOutline, path: tuple[RuleOutline, ...]) -> bool:
        given, (body, *inner) = path[0].scopes[0], helper.scopes
        literals = {(use.atom, use.negated) for use in given.body}
        others = (use for use in body.body if (use.atom, use.negated) not in literals)
        is_simple = not inner and all(comparison in given.comparisons for comparison in body.comparisons)
        return is_simple and all(use.binds and self._is_sure(use, helper, (*path, helper)) for use in others)

    def _is_guaranteed(self, asked: Reading, rule: RuleOutline) -> bool:
        """Not if the rule itself asks for a narrower net: then it states an inclusion, whatever the instances."""
        own = (use for use in rule.scopes[0].body if use.binds and use.signature in SOLVABLE)
        is_inclusion = any(narrower.lies_within(asked) for use in own for narrower in self._classes_of(use, rule))
        return not is_inclusion and any(known.lies_within(asked) for known in self._known)

    def _classes_of(self, question: Use, rule: RuleOutline) -> list[Reading]:
        """All that it may name, or none if the text does not tell."""
        terms = list(self._values(question.terms[0], rule))
        is_open = any(isinstance(part, Variable | Operation) for term in terms for part in parts_of(term))
        try:
            return [] if is_open else [reading_of(cast(Term, term)) for term in terms]
        except InputError:
            # The rest of the rule may keep out a value that is no class.
            return []

    def _values(self, term: Pattern, rule: RuleOutline) -> Iterable[Pattern]:
        """With its values in place of each constant, and of each variable that class/1 or a table of facts binds."""
        if isinstance(term, tuple):
            return product([term[0]], *(self._values(argument, rule) for argument in term[1:]))
        if isinstance(term, str) and term in self._claim.constants:
            return self._values(self._claim.constants[term], rule)
        for use in (use for use in rule.scopes[0].body if use.binds and isinstance(term, Variable)):
            if use.atom == ("class", term):
                return [self._reading.term()]
            table = [other for other in self._claim.rules if use.signature in heads_of([other])]
            if term in use.terms and table and not any(other.body or other.chooses for other in table):
                return [fact.heads[0].terms[use.terms.index(term)] for fact in table]
        return [term]


def _is_a_problem(constraint: Pattern) -> bool:
    return isinstance(constraint, tuple) and constraint[0] in _PROBLEMS
