"""Lint a user's rules."""

from collections.abc import Mapping, Sequence

from pyasp_bridge.solvers.asp_syntax import Pattern, RuleOutline, Signature, pattern_text, variables_in

from .classes import properties
from .inference import Inference
from .irreflexivity import same_label_findings
from .predicates import (
    check_heads,
    check_unread,
    fault,
    heads_of,
    misspelt,
    near_miss,
    outlines_of,
    remark,
    warn,
    warn_of_unknown,
)
from .sorts import ANYTHING, Sort, arguments_in, atoms_of, matched, names_in, strangers

_STEP, _RULE, _SCOPES = ("because", 3), ("rule", 4), (("scope", 2), ("broken_by", 2))
_OUTPUTS = {_STEP, _RULE, *_SCOPES, ("rule_note", 2)}
_SYMMETRIC = ("equal", "disjoint", "overlap")


def sorts_in_rules(files: Sequence[str], constants: Mapping[str, Pattern], shipped_ids: Sort) -> Inference:
    given: dict[Signature, Sort] = {("_id", 1): atoms_of("_id", shipped_ids), **dict.fromkeys(_SCOPES, ANYTHING)}
    return Inference(outlines_of(files)[0], "rules", given, constants)


def check_rules(files: Sequence[str], class_files: Sequence[str], inferred: Inference, ours: set[Signature]) -> None:
    """`ours` are the predicates of the shipped files that the rules are loaded with."""
    rules, declared = outlines_of(files)
    check_heads(rules, _OUTPUTS, ours, "; draw a conclusion with because(Rule, Conclusion, Premises)")
    check_unread(rules, _OUTPUTS, declared)
    warn_of_unknown(rules, ours | declared)
    inferred.refuse_dead_code()
    _check_declarations(inferred, properties(class_files))
    _check_steps(inferred, {name for name, _ in ours | heads_of(rules)})
    for rule in rules:
        _check_id(rule, inferred.argument(_RULE, 0))
        _check_circularity(rule, rules)
    for rule, cause, is_certain in same_label_findings(rules):
        (warn if is_certain else remark)(cause, rule)


def _check_declarations(inferred: Inference, known: set[str]) -> None:
    kinds, declared = inferred.argument(("_kind", 1), 0), inferred.argument(_RULE, 0)
    for rule, (_, kind, _, _) in inferred.in_heads(_RULE):
        for name in strangers(kind, kinds):
            raise fault(f"a rule is necessary or without_loss, not {name}", rule)
    for rule, (ids, _) in inferred.in_heads(*_SCOPES):
        for name in strangers(ids, declared):
            warn(f"no rule {name} is declared{near_miss(name, names_in(declared))}", rule)
    for rule, arguments in (*inferred.in_heads(*_SCOPES), *inferred.in_bodies(("class_has", 1))):
        for name in strangers(arguments[-1], frozenset(known)):
            warn(f"no class here has the property {name}{near_miss(name, known)}", rule)


def _check_steps(inferred: Inference, predicates: set[str]) -> None:
    allowed = inferred.argument(("_conclusion", 1), 0)
    for rule, (_, conclusions, premises) in inferred.in_heads(_STEP):
        for name in strangers(conclusions, allowed):
            known = "equal, included, disjoint, dashed or overlap of two labels, or contradiction"
            hint = near_miss(name.split("(")[0], names_in(allowed) - {name.split("(")[0]})
            raise fault(f"{name} is no conclusion{hint}; conclude {known}", rule)
        listed = [part for member in premises for parts in arguments_in(member) for part in parts]
        for name in sorted(names_in([*premises, *listed]) - predicates):
            if misspelt(name, predicates):
                warn(f"there is no premise {name}{near_miss(name, predicates)}", rule)


def _check_id(rule: RuleOutline, declared: Sort) -> None:
    """A step under another id would escape the check of the rule that it belongs to."""
    is_switched = any(use.signature == ("active", 1) for use in rule.body)
    for step in (head.terms[0] for head in rule.heads if head.signature == _STEP):
        is_undeclared = not variables_in(step) and matched(step, declared) is None
        if is_undeclared and (is_switched or misspelt(pattern_text(step), names_in(declared))):
            warn(f"no rule {pattern_text(step)} is declared{near_miss(pattern_text(step), names_in(declared))}", rule)


def _check_circularity(rule: RuleOutline, rules: list[RuleOutline]) -> None:
    """A step that assumes its conclusion. Longer circles show only on an instance: see asp/workbench/founded.lp."""
    for _, conclusion, premises in (head.terms for head in rule.heads if head.signature == _STEP):
        listed = premises[1:] if isinstance(premises, tuple) and not premises[0] else (premises,)
        spellings = {conclusion}
        if isinstance(conclusion, tuple) and conclusion[0] in _SYMMETRIC:
            spellings.add((conclusion[0], *conclusion[:0:-1]))
        if spellings.isdisjoint(listed):
            continue
        cause = f"the premise {pattern_text(conclusion)} is the conclusion"
        helpers = {use.signature for use in rule.body} & heads_of(rules) - _OUTPUTS
        if helpers or any(use.atom in spellings for use in rule.body if use.binds):
            remark(f"{cause}; list only what the step follows from", rule)
        else:
            warn(f"{cause}, and is not in the body; list only what the step follows from", rule)
