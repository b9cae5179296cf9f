"""Lint a user's rules or class."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.asp_sources import sources_from
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.asp_patterns import Pattern, pattern_text, variables_in
from pyasp_bridge.solvers.asp_syntax import RuleOutline, Signature, outline

from .inference import Inference
from .predicates import (
    check_unread,
    declared_sorts,
    misspelt,
    near_miss,
    outlines_of,
    refuse_other_arities,
    refuse_redefinitions,
    warn,
    warn_of_unknown,
)
from .sorts import (
    ANYTHING,
    Sort,
    arguments_in,
    atoms_of,
    certain,
    matched,
    member_text,
    names_in,
    overlap,
)

_RULE_OUTPUT = {("because", 3), ("rule", 4), ("scope", 2), ("broken_by", 2)}
# Those that a question brings, and one that only allows something. The others stand in the shipped classes.
_PROPERTIES = {"plain", "pure", "bounded", "custom", "shared_markings", "weights"}


def check_class_terms(files: Sequence[str], constants: Mapping[str, Pattern], outputs: set[Signature]) -> None:
    known = _properties(())
    given = {("class_has", 1): atoms_of("class_has", frozenset(known))}
    for file in files:
        rules, declared = outline(file)
        check_unread(rules, outputs, declared)
        inferred = Inference(rules, declared_sorts("nets"), given, constants)
        inferred.refuse_dead_code()
        for rule, (stated,) in inferred.occurrences(("class_has", 1), in_head=True):
            # A class may have a property of its own, for the user's rules.
            for name in (name for name in sorted(names_in(stated) - known) if misspelt(name, known)):
                raise InputError(f"there is no property {name}{near_miss(name, known)}", rule.file, rule.line)


def check_rules(files: Sequence[str], class_files: Sequence[str], inferred: Inference, ours: set[Signature]) -> None:
    """`ours` are the predicates of the shipped files that the rules are loaded with."""
    rules, declared = outlines_of(files)
    refuse_redefinitions(rules, ours - _RULE_OUTPUT, "; draw a conclusion with because(Rule, Conclusion, Premises)")
    refuse_other_arities(rules, _RULE_OUTPUT)
    check_unread(rules, _RULE_OUTPUT, declared)
    warn_of_unknown(rules, ours | declared)
    inferred.refuse_dead_code()
    _check_declarations(inferred, _properties(class_files))
    _check_steps(inferred, {name for name, _ in ours | {head.signature for rule in rules for head in rule.heads}})
    for rule in rules:
        _check_id(rule, inferred.argument(("rule", 4), 0))


def sorts_in_rules(files: Sequence[str], constants: Mapping[str, Pattern], shipped_ids: Sort) -> Inference:
    given: dict[Signature, Sort] = {("_id", 1): atoms_of("_id", shipped_ids)}
    given |= dict.fromkeys([("scope", 2), ("broken_by", 2)], ANYTHING)
    return Inference(outlines_of(files)[0], declared_sorts("rules"), given, constants)


def _properties(class_files: Iterable[str]) -> set[str]:
    shipped = (asp_file(f"classes/{name}") for name in os.listdir(asp_file("classes")) if name.endswith(".lp"))
    code = " ".join(source.code for file in (*shipped, *class_files) for source in sources_from(file))
    return _PROPERTIES.union(*(re.findall(r"\w+", stated) for stated in re.findall(r"class_has\((.*?)\)", code, re.S)))


def _check_declarations(inferred: Inference, properties: set[str]) -> None:
    kinds, declared = inferred.argument(("_kind", 1), 0), inferred.argument(("rule", 4), 0)
    for rule, (_, kind, _, _) in inferred.occurrences(("rule", 4), in_head=True):
        for name in _strangers(kind, kinds):
            raise InputError(f"a rule is necessary or without_loss, not {name}", rule.file, rule.line)
    for rule, (ids, _) in inferred.occurrences(("scope", 2), ("broken_by", 2), in_head=True):
        for name in _strangers(ids, declared):
            warn(f"no rule {name} is declared{near_miss(name, names_in(declared))}", rule)
    mentions = [
        *inferred.occurrences(("scope", 2), ("broken_by", 2), in_head=True),
        *inferred.occurrences(("class_has", 1)),
    ]
    for rule, arguments in mentions:
        for name in _strangers(arguments[-1], frozenset(properties)):
            warn(f"no class here has the property {name}{near_miss(name, properties)}", rule)


def _check_steps(inferred: Inference, predicates: set[str]) -> None:
    allowed = inferred.argument(("_conclusion", 1), 0)
    for rule, (_, conclusions, premises) in inferred.occurrences(("because", 3), in_head=True):
        for name in _strangers(conclusions, allowed):
            known = "equal, included, disjoint, dashed or overlap of two labels, or contradiction"
            hint = near_miss(name.split("(")[0], names_in(allowed) - {name.split("(")[0]})
            raise InputError(f"{name} is no conclusion{hint}; conclude {known}", rule.file, rule.line)
        listed = [part for member in premises for parts in arguments_in(member) for part in parts]
        for name in sorted(names_in([*premises, *listed]) - predicates):
            if misspelt(name, predicates):
                warn(f"there is no premise {name}{near_miss(name, predicates)}", rule)


def _check_id(rule: RuleOutline, declared: Sort) -> None:
    """A step under another id would escape the check of the rule that it belongs to."""
    switches = [use.terms[0] for use in rule.body if use.signature == ("active", 1)]
    for step in (head.terms[0] for head in rule.heads if head.signature == ("because", 3)):
        is_undeclared = not variables_in(step) and matched(step, declared) is None
        if is_undeclared and (switches or misspelt(pattern_text(step), names_in(declared))):
            warn(f"no rule {pattern_text(step)} is declared{near_miss(pattern_text(step), names_in(declared))}", rule)


def _strangers(sort: Sort, known: Sort) -> list[str]:
    return sorted(member_text(member) for member in certain(sort) if not overlap(frozenset({member}), known))
