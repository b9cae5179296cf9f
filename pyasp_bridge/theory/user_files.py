"""Check a user's class or rules before a verdict can rest on them."""

import warnings
from collections.abc import Sequence
from contextlib import nullcontext

from pyasp_bridge.lint import classes
from pyasp_bridge.lint.inference import Inference
from pyasp_bridge.lint.predicates import LintWarning, near_miss, outlines_of, settings, shipped_predicates
from pyasp_bridge.lint.rules import check_rules, sorts_in_rules
from pyasp_bridge.lint.sorts import Sort, abstracted
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.classes.file import ClassFile
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import WIDEST_CLASS, Target
from pyasp_bridge.solvers.asp import parse_term, term_text
from pyasp_bridge.solvers.asp_syntax import parsed, refuse_other_parts

from .class_form import form_of
from .derivation import derive_from
from .selection import EVERY_RULE, EXTRAS_FILE, SEARCH_FILES, Theory


def check_user_files(target: Target, theory: Theory, deadline: Deadline = NEVER, *, strict: bool = False) -> None:
    """Raises InputError for what would make a verdict wrong, and warns of what looks like a mistake.

    With `strict`, that is an error too: a rule that never applies would pass any check.
    """
    files = [*target.user_files, *theory.rule_files]
    for file in files:
        refuse_other_parts(parsed(file).statements)
    if files or theory.constants:
        _check_constants(files, theory)
    try:
        with warnings.catch_warnings(action="error", category=LintWarning) if strict else nullcontext():
            for part in (part for part in target.parts if not part.name):
                check_class_file(part)
                classes.check_terms(part, settings(files, theory.constants))
            if theory.rule_files:
                ours = shipped_predicates("rules.lp", *SEARCH_FILES)
                check_rules(theory.rule_files, target.user_files, _sorts_in_rules(theory, files), ours)
    except LintWarning as warning:
        raise warning.args[0] from None
    if theory.without:
        _check_switches(target, theory, deadline)


def check_class_file(part: ClassFile) -> None:
    classes.check_predicates(part, shipped_predicates("rules.lp", "nets/locations.lp", EXTRAS_FILE, *SEARCH_FILES))
    form_of(part).check()


def rule_ids(theory: Theory) -> Sort:
    """Those of all rules that may take a step. An integrity constraint has the id `constraint`."""
    if not theory.rule_files:
        return _declared_ids(EVERY_RULE)
    stepping = _sorts_in_rules(theory, theory.rule_files).argument(("because", 3), 0)
    return stepping | _declared_ids(theory) | {"constraint"}


def _declared_ids(theory: Theory) -> Sort:
    return frozenset(abstracted(parse_term(text)) for text in derive_from((), Target(WIDEST_CLASS), theory).rules)


def _sorts_in_rules(theory: Theory, all_files: Sequence[str]) -> Inference:
    return sorts_in_rules(theory.rule_files, settings(all_files, theory.constants), _declared_ids(EVERY_RULE))


def _check_constants(files: list[str], theory: Theory) -> None:
    """A constant is replaced in every file, ours included."""
    defined = {name: definition for file in files for name, definition in parsed(file).definitions.items()}
    reserved = {name for rule in outlines_of(map(asp_file, ("rules.lp", *SEARCH_FILES)))[0] for name in rule.constants}
    if taken := reserved.intersection(name for name, _ in theory.constants):
        raise InputError(f"-c cannot set {min(taken)}, which is petrasp's own constant")
    for name in sorted(reserved & defined.keys()):
        cause = f"{name} is petrasp's own constant, so choose another name"
        raise InputError(cause, defined[name].file, defined[name].line)


def _check_switches(target: Target, theory: Theory, deadline: Deadline) -> None:
    rules = derive_from((), target, theory, deadline).rules.values()
    known = [name for rule in rules for name in (rule.id, rule.kind, *rule.families)]
    for name in map(term_text, theory.without):
        if name not in known:
            raise InputError(f"there is no rule {name}{near_miss(name, known)}; `petrasp rules` lists them")
