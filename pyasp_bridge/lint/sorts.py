"""A sort is a set of terms, described roughly: enough to tell that a pattern can match none of them."""

from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import TypeAlias

from pyasp_bridge.solvers.asp_syntax import Operation, Pattern, Variable, variables_in
from pyasp_bridge.solvers.terms import Term, Text


class Some(Enum):
    """Stands for many terms. In a file of sorts, each is written as its value."""

    NUMBER = "_number"
    STRING = "_string"
    TERM = "_term"
    SETTING = "_setting"
    """Whatever else -c might make of a constant."""
    FILTERED = "_filtered"
    """No term, but a mark: a test may keep out some of the members beside it."""


AbstractTerm: TypeAlias = "int | str | Text | Some | tuple[str | Sort, ...]"
"""A compound has its name, and then the sort of each argument."""
Sort: TypeAlias = frozenset[AbstractTerm]
Bindings = dict[str, Sort]

NOTHING: Sort = frozenset()
ANYTHING: Sort = frozenset({Some.TERM})
NUMBERS: Sort = frozenset({Some.NUMBER})
_OPEN = (Some.TERM, Some.SETTING)


def abstracted(term: Term) -> AbstractTerm:
    if isinstance(term, tuple):
        return (str(term[0]), *(frozenset({abstracted(argument)}) for argument in term[1:]))
    return term


def atoms_of(name: str, *arguments: Sort) -> Sort:
    return frozenset({(name, *arguments)})


def certain(sort: Sort) -> list[AbstractTerm]:
    """Those that are known to be meant, in a fixed order."""
    return [] if Some.FILTERED in sort else sorted((member for member in sort if member not in _OPEN), key=member_text)


def strangers(sort: Sort, known: Sort) -> list[str]:
    """The members that are certain and cannot be among the known ones."""
    return [member_text(member) for member in certain(sort) if not overlap(frozenset({member}), known)]


def member_text(member: AbstractTerm, depth: int = 3) -> str:
    """With an underscore for an argument that has no single value."""
    if isinstance(member, tuple):
        parts = (
            member_text(next(iter(part)), depth - 1) if len(part) == 1 and depth else "_"
            for part in arguments_in(member)
        )
        return f"{member[0]}({', '.join(parts)})"
    return "_" if isinstance(member, Some) else f'"{member.value}"' if isinstance(member, Text) else str(member)


def arguments_in(member: AbstractTerm) -> list[Sort]:
    return [part for part in member if isinstance(part, frozenset)] if isinstance(member, tuple) else []


def names_in(sort: Iterable[AbstractTerm]) -> set[str]:
    """Those of the constants and of the compounds, at the top."""
    return {name for member in sort if isinstance(name := member[0] if isinstance(member, tuple) else member, str)}


def is_number(member: AbstractTerm) -> bool:
    return member is Some.NUMBER or isinstance(member, int)


def may_be_number(sort: Sort) -> bool:
    return Some.TERM in sort or any(map(is_number, sort))


@lru_cache(maxsize=1 << 12)
def overlap(some: Sort, others: Sort) -> bool:
    """Whether a term may be among both."""
    return any(_alike(member, other) for member in some for other in others)


def common(some: Sort, others: Sort) -> Sort:
    """At least the terms that are among both."""
    kept = frozenset(
        member for member in some - ANYTHING if member is Some.FILTERED or overlap(frozenset({member}), others)
    )
    return kept | others if Some.TERM in some else kept


def matched(pattern: Pattern, sort: Sort) -> Bindings | None:
    """What each variable may stand for, or None if the pattern matches none of the terms."""
    if isinstance(pattern, Variable):
        return {pattern.name: sort} if sort else None
    found = [bindings for member in sort if (bindings := _matched(pattern, member)) is not None]
    return {name: NOTHING.union(*(bindings[name] for bindings in found)) for name in found[0]} if found else None


def _matched(pattern: Pattern, member: AbstractTerm) -> Bindings | None:
    if member in _OPEN or isinstance(pattern, Operation):
        is_arithmetic = isinstance(pattern, Operation) and len(pattern.operands) == 2
        fits = member in _OPEN or is_number(member) or not is_arithmetic
        return dict.fromkeys(variables_in(pattern), ANYTHING) if fits else None
    if not isinstance(pattern, tuple):
        return {} if isinstance(pattern, int | str | Text) and _alike(pattern, member) else None
    if not (isinstance(member, tuple) and member[0] == pattern[0] and len(member) == len(pattern)):
        return None
    bindings: Bindings = {}
    for argument, sort in zip(pattern[1:], arguments_in(member), strict=True):
        if (found := matched(argument, sort)) is None:
            return None
        bindings |= found
    return bindings


def _alike(member: AbstractTerm, other: AbstractTerm) -> bool:
    if isinstance(member, tuple) and isinstance(other, tuple):
        same_kind = member[0] == other[0] and len(member) == len(other)
        return same_kind and all(map(overlap, arguments_in(member), arguments_in(other)))
    return (member == other and member is not Some.FILTERED) or _covers(member, other) or _covers(other, member)


def _covers(wide: AbstractTerm, member: AbstractTerm) -> bool:
    if wide is Some.NUMBER:
        return isinstance(member, int)
    return isinstance(member, Text) if wide is Some.STRING else wide in _OPEN
