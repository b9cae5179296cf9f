"""Load several class files together, so that none sees the predicates that another defines for itself."""

import os
from functools import cache, lru_cache
from tempfile import TemporaryDirectory, mkstemp

from pyasp_bridge.lint.predicates import is_users
from pyasp_bridge.models.classes.file import CLASS_OUTPUT, ClassFile
from pyasp_bridge.solvers.asp_rewriting import renamed_text
from pyasp_bridge.solvers.asp_syntax import Signature

from .class_form import form_of


@lru_cache(maxsize=64)
def kept_apart(parts: tuple[ClassFile, ...]) -> list[str]:
    """The path of each file, or of a copy with other names for its own predicates."""
    paths = []
    for number, part in enumerate(parts):
        own = _own_predicates(part)
        if any(own & _mentioned(other) for other in parts if other is not part):
            handle, path = mkstemp(".lp", dir=_folder().name)
            with os.fdopen(handle, "w", encoding="utf-8") as copy:
                copy.write(renamed_text(part.path, own, f"_of_class_{number}"))
            paths.append(path)
        else:
            paths.append(part.path)
    return paths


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
