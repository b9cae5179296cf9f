"""Whether a rule is proved, or only tested. An edit of the shipped rules voids both."""

import hashlib
from collections.abc import Iterable

from pyasp_bridge.lint.predicates import outlines_of
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp import parse_term, shared_statements
from pyasp_bridge.solvers.asp_syntax import Operation, Pattern, Variable

from .derivation import Rule, derive_from
from .selection import EVERY_RULE, Theory

CHECKED_DIGEST = "2e20eeb8dfd130e4"
"""Of the rules that the tests prove and check. They fail until it is current."""


def standings(rules: Iterable[Rule], theory: Theory) -> dict[str, str]:
    """For each id: proved, tested or unchecked. A user's file may add steps to a shipped rule."""
    checked = derive_from((), Target(), EVERY_RULE).rules if digest() == CHECKED_DIGEST else {}
    heads = (head for rule in outlines_of(theory.rule_files)[0] for head in rule.heads)
    added_to = [head.terms[0] for head in heads if head.signature in (("because", 3), ("scope", 2), ("rule", 4))]

    def standing(rule: Rule) -> str:
        if rule.id not in checked or any(_may_be(pattern, parse_term(rule.id)) for pattern in added_to):
            return "unchecked"
        return "proved" if rule.kind == "necessary" else "tested"

    return {rule.id: standing(rule) for rule in rules}


def digest() -> str:
    """Comments and layout do not count."""
    statements = (str(statement) for statement in shared_statements([asp_file("rules.lp")]))
    return hashlib.sha256("\n".join(text for text in statements if not text.startswith("%")).encode()).hexdigest()[:16]


def _may_be(pattern: Pattern, term: Pattern) -> bool:
    if isinstance(pattern, tuple) and isinstance(term, tuple):
        return len(pattern) == len(term) and all(map(_may_be, pattern, term))
    return isinstance(pattern, Variable | Operation) or pattern == term
