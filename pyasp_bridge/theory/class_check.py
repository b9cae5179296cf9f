"""Check a user's class file."""

from pyasp_bridge.lint.predicates import (
    is_users,
    near_miss,
    outlines_of,
    refuse_other_arities,
    refuse_redefinitions,
    shipped_predicates,
    signature_text,
    warn_of_unknown,
)
from pyasp_bridge.models.classes.file import CLASS_OUTPUT, INCLUSIONS, ClassFile, statements
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import ALL_CLASSES, Target

from .class_form import form_of
from .selection import EXTRAS_FILE, SEARCH_FILES

__all__ = ["CLASS_OUTPUT", "check_class", "check_class_file"]

_NET_FILES = ("nets/vocabulary.lp", "nets/postsets.lp", "nets/presets.lp")


def check_class(target: Target) -> None:
    for part in target.parts:
        if part.name is None:
            check_class_file(part)


def check_class_file(part: ClassFile) -> None:
    rules, declared = outlines_of([part.path])
    vocabulary = shipped_predicates(*_NET_FILES) | {("label", 1)}
    ours = shipped_predicates("rules.lp", "nets/locations.lp", EXTRAS_FILE, *SEARCH_FILES) | vocabulary
    refuse_redefinitions(rules, ours - CLASS_OUTPUT, "")
    for rule in filter(is_users, rules):
        if rule.chooses:
            raise InputError("a class file judges a given net, so its rules cannot choose", rule.file, rule.line)
        for use in rule.body:
            if use.signature in ours - vocabulary:
                raise InputError(
                    f"a class is about nets and cannot use {signature_text(use.signature)}", rule.file, rule.line
                )
    refuse_other_arities(rules, CLASS_OUTPUT)
    warn_of_unknown(rules, vocabulary | declared)
    _check_inclusions(part)
    form_of(part).check()


def _check_inclusions(part: ClassFile) -> None:
    for source in part.sources:
        for name, line in (found for predicate in INCLUSIONS for found in statements(source, predicate)):
            if name not in ALL_CLASSES:
                raise InputError(f"there is no shipped class {name}{near_miss(name, ALL_CLASSES)}", source.path, line)
