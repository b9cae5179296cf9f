"""Check a user's class or rules before a verdict can rest on them."""

import os
import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache

from ..asp_files import ASP_FOLDER, asp_file
from ..errors import InputError
from ..models.target import Target
from ..solvers.asp import term_text
from ..solvers.asp_syntax import RuleOutline, Signature, Use, outline
from .derivation import derive_from
from .planner import SEARCH_FILES
from .theory import Theory, class_files

_NET_FILES = ("nets/vocabulary.lp", "nets/postsets.lp", "nets/presets.lp")
_CLASS_OUTPUT = {("violation", 1), ("class_has", 1)}
_RULE_OUTPUT = {("because", 3), ("rule", 4), ("scope", 2), ("broken_by", 2)}
# Their first argument is a place, and what they say of it depends on that place alone.
_ABOUT_A_PLACE = {("place", 1), ("consumes", 2), ("produces", 2), ("weight", 3), ("heavy", 1)}


def check_user_files(target: Target, theory: Theory) -> None:
    """Raises InputError for what would make a verdict wrong, and warns of what looks like a slip."""
    if target.is_custom:
        _check_class(target)
    if theory.rule_files:
        rules, declared = _read(theory.rule_files)
        ours = _predicates("rules.lp", *SEARCH_FILES)
        _refuse_redefinitions(
            rules, ours - _RULE_OUTPUT, "; draw a conclusion with because(Rule, Conclusion, Premises)"
        )
        _warn_of_unknown(rules, ours | declared)
    if theory.without:
        _check_switches(target, theory)


def _check_class(target: Target) -> None:
    rules, declared = _read([target.class_file])
    vocabulary = _predicates(*_NET_FILES) | {("label", 1)}
    ours = _predicates("rules.lp", *SEARCH_FILES) | vocabulary
    _refuse_redefinitions(rules, ours - _CLASS_OUTPUT, "")
    for rule in filter(_is_users, rules):
        if rule.chooses:
            raise InputError("a class file judges a given net, so its rules cannot choose", rule.file, rule.line)
        for use in rule.body:
            if use.signature in ours - vocabulary:
                raise InputError(f"a class is about nets and cannot use {_shown(use.signature)}", rule.file, rule.line)
    _warn_of_unknown(rules, vocabulary | declared)
    if culprit := rule_against_removal(_read(class_files(target))[0]):
        raise InputError(
            "this rule can reject a net because a place is missing; synthesis needs a class "
            'that a net stays in when a place is removed, so say "at most", not "exactly" or "at least"',
            culprit.file,
            culprit.line,
        )


def rule_against_removal(rules: list[RuleOutline]) -> RuleOutline | None:
    """A rule that may derive more when a place is taken away. If there is none, violations only grow with places.

    A predicate is *local* if its truth depends only on the places among its arguments, and otherwise *growing*.
    Only local ones may be negated, and places may be counted only against a lower bound.
    """
    positions = {(signature, 0) for signature in _ABOUT_A_PLACE}
    growing: set[Signature] = set()
    size = -1
    while size != (size := len(positions) + len(growing)):
        for rule in rules:
            places = _place_variables(rule, positions)
            for head in rule.heads:
                positions |= {(head.signature, i) for i, names in enumerate(head.arguments) if names & places}
                if not places <= _names(head) or any(use.signature in growing for use in rule.body):
                    growing.add(head.signature)
    for rule in rules:
        places = _place_variables(rule, positions)
        for use in rule.body:
            inner = (_names(use) & places) - rule.outer
            if use.signature in growing and (use.negated or use.more_is_less):
                return rule
            if (use.more_is_less and inner) or (use.negated and any(name.startswith("_") for name in inner)):
                return rule
    return None


def _place_variables(rule: RuleOutline, positions: set[tuple[Signature, int]]) -> set[str]:
    places = {
        name
        for use in rule.body
        for index, names in enumerate(use.arguments)
        if (use.signature, index) in positions
        for name in names
    }
    for _ in rule.equated:
        places.update(*(names for names in rule.equated if names & places))
    return places


def _names(use: Use) -> frozenset[str]:
    return frozenset().union(*use.arguments)


def _check_switches(target: Target, theory: Theory) -> None:
    rules = derive_from((), target, theory).rules.values()
    known = [name for rule in rules for name in (rule.id, rule.kind, *rule.families)]
    for name in map(term_text, theory.without):
        if name not in known:
            raise InputError(f"there is no rule {name}{_hint(name, known)}; `petrasp rules` lists them")


def _refuse_redefinitions(rules: list[RuleOutline], reserved: set[Signature], advice: str) -> None:
    for rule in filter(_is_users, rules):
        for head in rule.heads:
            if head.signature in reserved:
                cause = f"{_shown(head.signature)} is petrasp's own predicate, so choose another name{advice}"
                raise InputError(cause, rule.file, rule.line)


def _warn_of_unknown(rules: list[RuleOutline], known: set[Signature]) -> None:
    known = known | {head.signature for rule in rules for head in rule.heads}
    for rule in rules:
        for name in sorted({_shown(use.signature) for use in rule.body if use.signature not in known}):
            cause = f"nothing defines {name}, so it is never true{_hint(name, map(_shown, known))}"
            warnings.warn(str(InputError(cause, rule.file, rule.line)), stacklevel=1)


def _read(paths: Iterable[str]) -> tuple[list[RuleOutline], set[Signature]]:
    outlines = [outline(path) for path in paths]
    return [rule for rules, _ in outlines for rule in rules], set().union(*(declared for _, declared in outlines))


@cache
def _predicates(*files: str) -> set[Signature]:
    rules, declared = _read(map(asp_file, files))
    return declared | {head.signature for rule in rules for head in rule.heads}


def _is_users(rule: RuleOutline) -> bool:
    """All but the shipped files that a user's file may include."""
    return not os.path.realpath(rule.file).startswith(os.path.join(os.path.realpath(ASP_FOLDER), "nets", ""))


def _shown(signature: Signature) -> str:
    return "{}/{}".format(*signature)


def _hint(name: str, known: Iterable[str]) -> str:
    near = get_close_matches(name, sorted(known), n=1)
    return f" (did you mean {near[0]}?)" if near else ""
