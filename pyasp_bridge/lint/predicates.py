"""Names and arities: what the checks of claims, class files and rule files share."""

import os
import warnings
from collections.abc import Iterable
from difflib import get_close_matches

from pyasp_bridge.models.asp_files import ASP_FOLDER, asp_file
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import Constants
from pyasp_bridge.solvers.asp import parse_term
from pyasp_bridge.solvers.asp_syntax import Pattern, RuleOutline, Signature, outline, parsed


class LintWarning(UserWarning):
    """What may be a mistake. Its one argument is the InputError that it becomes where a claim is checked."""


def fault(cause: str, rule: RuleOutline) -> InputError:
    return InputError(cause, rule.file, rule.line)


def warn(cause: str, rule: RuleOutline) -> None:
    warnings.warn(LintWarning(fault(cause, rule)), stacklevel=1)


def remark(cause: str, rule: RuleOutline) -> None:
    """A warning that stays one where a claim is checked."""
    warnings.warn(str(fault(cause, rule)), stacklevel=1)


def check_heads(rules: list[RuleOutline], outputs: set[Signature], ours: set[Signature], advice: str) -> None:
    arity_of = dict(outputs)
    for rule in filter(is_users, rules):
        for name, arity in (head.signature for head in rule.heads if head.signature not in outputs):
            if (name, arity) in ours:
                raise fault(f"{name}/{arity} is petrasp's own predicate, so choose another name{advice}", rule)
            if name in arity_of:
                raise fault(f"{name}/{arity} would be ignored; petrasp reads {name}/{arity_of[name]}", rule)


def warn_of_unknown(rules: list[RuleOutline], known: set[Signature]) -> None:
    known = known | heads_of(rules)
    for rule in rules:
        for name in sorted({spelt(use.signature) for use in rule.body if use.signature not in known}):
            cause = f"nothing defines {name}, so it is never true{near_miss(name, map(spelt, known))}"
            warn(cause, rule)


def check_unread(rules: list[RuleOutline], outputs: set[Signature], also_read: set[Signature]) -> None:
    """A predicate that nothing reads is refused if it looks like a misspelling, and otherwise draws a warning."""
    read = outputs | read_by(rules)
    names, spared = {name for name, _ in read}, read | also_read
    for rule in (rule for rule in rules if not is_shipped(rule.file) or rule.file == rules[0].file):
        for name, arity in sorted({head.signature for head in rule.heads} - spared):
            cause = f"nothing reads {name}/{arity}"
            meant = misspelt(name, names) or next((output for output, _ in sorted(outputs) if output in name), None)
            if meant:
                near = min(spelt(signature) for signature in read if signature[0] == meant)
                raise fault(f"{cause}; did you mean {near}?", rule)
            remark(cause, rule)
            spared.add((name, arity))


def settings(files: Iterable[str], constants: Constants) -> dict[str, Pattern]:
    """The value of each constant that these files or -c set."""
    defined = {name: found.value for file in files for name, found in parsed(file).definitions.items()}
    return defined | {name: parse_term(value) for name, value in constants}


def heads_of(rules: Iterable[RuleOutline]) -> set[Signature]:
    return {head.signature for rule in rules for head in rule.heads}


def read_by(rules: Iterable[RuleOutline]) -> set[Signature]:
    return {use.signature for rule in rules for use in rule.body}


def outlines_of(paths: Iterable[str]) -> tuple[list[RuleOutline], set[Signature]]:
    outlines = [outline(path) for path in paths]
    return [rule for rules, _ in outlines for rule in rules], set().union(*(declared for _, declared in outlines))


def shipped_predicates(*files: str) -> set[Signature]:
    rules, declared = outlines_of(map(asp_file, files))
    return declared | heads_of(rules)


def is_users(rule: RuleOutline) -> bool:
    """All but the shipped files that a user's file may include."""
    return not os.path.realpath(rule.file).startswith(os.path.join(os.path.realpath(ASP_FOLDER), "nets", ""))


def is_shipped(path: str) -> bool:
    return os.path.realpath(path).startswith(os.path.join(os.path.realpath(ASP_FOLDER), ""))


def spelt(signature: Signature) -> str:
    return "{}/{}".format(*signature)


def near_miss(name: str, known: Iterable[str]) -> str:
    near = get_close_matches(name, sorted(known), n=1)
    return f" (did you mean {near[0]}?)" if near else ""


def did_you_mean(name: str, known: Iterable[str]) -> str:
    return "".join(f"; did you mean {near}?" for near in get_close_matches(name, sorted(known), n=1))


def misspelt(name: str, known: Iterable[str]) -> str | None:
    """A known name that is a letter or two away."""
    alike = sorted(other for other in known if abs(len(other) - len(name)) <= 2)
    return next(iter(get_close_matches(name, alike, n=1, cutoff=0.72)), None)
