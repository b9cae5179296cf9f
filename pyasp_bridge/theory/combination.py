"""Copies of users' class files, for where they cannot be loaded as they are."""

import os
from functools import cache, lru_cache
from tempfile import TemporaryDirectory, mkstemp

from pyasp_bridge.lint.predicates import is_users
from pyasp_bridge.models.classes.file import CLASS_OUTPUT, ClassFile
from pyasp_bridge.solvers.asp_rewriting import renamed_text, without_constraints
from pyasp_bridge.solvers.asp_syntax import Signature

from .class_form import form_of


@lru_cache(maxsize=64)
def kept_apart(parts: tuple[ClassFile, ...]) -> list[str]:
    """The path of each file, or of a copy in which no other file sees the predicates that it defines for itself."""
    paths = []
    for number, part in enumerate(parts):
        own = _own_predicates(part)
        if any(own & _mentioned(other) for other in parts if other is not part):
            paths.append(_file_with(renamed_text(part.path, own, f"_of_class_{number}")))
        else:
            paths.append(part.path)
    return paths


def demanding_nothing(path: str) -> str:
    """For a program without a net, where a constraint that demands a place would leave no answer set."""
    text = without_constraints(path)
    return path if text is None else _file_with(text)


@lru_cache(maxsize=256)
def _file_with(text: str) -> str:
    handle, path = mkstemp(".lp", dir=_folder().name)
    with os.fdopen(handle, "w", encoding="utf-8") as copy:
        copy.write(text)
    return path


def _own_predicates(part: ClassFile) -> set[Signature]:
    heads = {head.signature for rule in filter(is_users, form_of(part).rules) for head in rule.heads}
    return set(map(_unsigned, heads - CLASS_OUTPUT))


def _mentioned(part: ClassFile) -> set[Signature]:
    return {_unsigned(use.signature) for rule in form_of(part).rules for use in (*rule.heads, *rule.body)}


def _unsigned(signature: Signature) -> Signature:
    return signature[0].removeprefix("-"), signature[1]


@cache
def _folder() -> TemporaryDirectory[str]:
    """It is removed when the process ends."""
    return TemporaryDirectory(prefix="petrasp-")
