"""What each class demands, and which violation of a user's class cannot be avoided, in words."""

import os

from pyasp_bridge.explanation.witnesses.violations import Unavoidable
from pyasp_bridge.models.asp_files import ASP_FOLDER
from pyasp_bridge.models.target import Target

from .phrases import Names, listed


def nets_of(target: Target) -> str:
    return f"{target.name} nets" if target.name else "this class"


def demands_of(target: Target, found: Unavoidable | None, names: Names) -> str:
    """All that the target says about arcs, as a clause."""
    clauses = [
        f"in {part.name} nets, {part.words}" if part.name else f"in the words of {part.path}, {part.words}"
        for part in target.parts
        if part.words
    ]
    if target.is_custom:
        clauses.append(f"the class forbids {_violations(found, names)}" if found else "the class file forbids that")
    if target.locations:
        where = listed(f"{names.label(label)} is at {at}" for label, at in names.locations(target))
        clauses.append(f"the consumers of a place must have one location ({where})")
    return "; and ".join(clauses)


def with_violation(summary: str, found: Unavoidable | None, names: Names) -> str:
    return f"{summary}; {_violations(found, names)} cannot be avoided" if found else summary


def _violations(found: Unavoidable, names: Names) -> str:
    at = "" if found.label is None else f" at {names.label(found.label)}"
    return listed(
        (
            f"the violation {kind}{at} ({_where(file, line)})" if kind else f"what is ruled out at {_where(file, line)}"
            for kind, file, line in found.kinds
        ),
        "or",
    )


def _where(file: str, line: int) -> str:
    return f"{os.path.basename(file) if os.path.abspath(file).startswith(ASP_FOLDER) else file}:{line}"
