"""Lint a user's class file."""

import os
import re
from collections.abc import Iterable, Mapping

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.asp_sources import sources_from
from pyasp_bridge.models.classes.file import ALL_CLASSES, CLASS_OUTPUT, INCLUSIONS, ClassFile, statements
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.asp_syntax import Pattern, Signature, outline

from .inference import Inference
from .predicates import (
    check_heads,
    check_unread,
    fault,
    is_users,
    misspelt,
    near_miss,
    shipped_predicates,
    spelt,
    warn_of_unknown,
)
from .sorts import atoms_of, names_in

_NET_FILES = ("nets/vocabulary.lp", "nets/postsets.lp", "nets/presets.lp")
# Those that a question brings, and one that only allows something. The others stand in the shipped classes.
_PROPERTIES = {"plain", "pure", "bounded", "custom", "shared_markings", "weights"}


def check_predicates(part: ClassFile, of_search: set[Signature]) -> None:
    """`of_search` are the predicates of the shipped files that a class is loaded with."""
    rules, declared = outline(part.path)
    vocabulary = shipped_predicates(*_NET_FILES) | {("label", 1)}
    for rule in filter(is_users, rules):
        if rule.chooses:
            raise fault("a class file judges a given net, so its rules cannot choose", rule)
    check_heads(rules, CLASS_OUTPUT, of_search | vocabulary, "")
    for rule in filter(is_users, rules):
        for signature in (use.signature for use in rule.body if use.signature in of_search - vocabulary):
            raise fault(f"a class is about nets and cannot use {spelt(signature)}", rule)
    warn_of_unknown(rules, vocabulary | declared)
    for source in part.sources:
        for name, line in (found for predicate in INCLUSIONS for found in statements(source, predicate)):
            if name not in ALL_CLASSES:
                raise InputError(f"there is no shipped class {name}{near_miss(name, ALL_CLASSES)}", source.path, line)


def check_terms(part: ClassFile, constants: Mapping[str, Pattern]) -> None:
    (rules, declared), known = outline(part.path), properties(())
    check_unread(rules, CLASS_OUTPUT, declared)
    inferred = Inference(rules, "nets", {("class_has", 1): atoms_of("class_has", frozenset(known))}, constants)
    inferred.refuse_dead_code()
    for rule, (stated,) in inferred.in_heads(("class_has", 1)):
        # A class may have a property of its own, for the user's rules.
        for name in (name for name in sorted(names_in(stated) - known) if misspelt(name, known)):
            raise fault(f"there is no property {name}{near_miss(name, known)}", rule)
        # The rules would rely on it, and yet the search would not see it, nor would it be proved.
        for name in sorted(names_in(stated) & known - part.stated("class_has")):
            raise fault(f"state this as a plain fact: class_has({name}).", rule)


def properties(class_files: Iterable[str]) -> set[str]:
    """All that the shipped classes or these may have."""
    shipped = (asp_file(f"classes/{name}") for name in os.listdir(asp_file("classes")) if name.endswith(".lp"))
    code = " ".join(source.code for file in (*shipped, *class_files) for source in sources_from(file))
    return _PROPERTIES.union(*(re.findall(r"\w+", stated) for stated in re.findall(r"class_has\((.*?)\)", code, re.S)))
