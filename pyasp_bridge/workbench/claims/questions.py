"""The questions that a claim can ask, read from their ASP terms."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from pyasp_bridge.models.claim_language import OF_NETS, OF_REGIONS, Constraints, no_constraint
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Condition, Disjoint, Exceeds, Overlap, condition_of
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.solvers.terms import Term, Text, arguments_of, name_of, numbers_in

Formula = tuple[Any, ...]
"""A condition, or "and" or "or" followed by formulas."""

TRUE: Formula = ("and",)

_condition_of = lru_cache(maxsize=1 << 12)(condition_of)

_OPPOSITES = [
    ("at_most", "exceeds"),
    ("consumes", "not_consumes"),
    ("produces", "not_produces"),
    ("disjoint", "overlap"),
]
_OPPOSITE = {one: other for pair in [*_OPPOSITES, ("and", "or")] for one, other in (pair, pair[::-1])}


@dataclass(frozen=True)
class Reading:
    """A class as a claim names it: the nets, and what it means for one to solve an LTS."""

    target: Target
    language: bool = False
    """A bounded net with the same firing sequences will do."""

    def term(self) -> Term:
        target = self.target
        term: Term = target.net_class if target.net_class.isalpha() else Text(target.net_class)
        term = ("plain", term) if target.plain else term
        term = ("pure", term) if target.pure else term
        term = term if target.bound is None else ("bounded", term, target.bound)
        return ("language", term) if self.language else term

    def lies_within(self, wider: "Reading") -> bool:
        """By what the class files state, each net that solves an LTS in this sense does so in the wider one."""
        inner, outer = self.target, wider.target
        has_structure = outer.is_unstructured or all(p in inner.parts or p.name in inner.within for p in outer.parts)
        has_bound = outer.bound is None or (inner.bound is not None and inner.bound <= outer.bound)
        has_arcs = inner.is_plain >= outer.is_plain and inner.pure >= outer.pure
        return has_structure and has_bound and has_arcs and self.language <= wider.language

    def __str__(self) -> str:
        return f"{self.target}{' up to language' * self.language}"


@dataclass(frozen=True)
class Query:
    """Is there a net of the target that solves the instance, or a single region, that meets the formula?"""

    target: Target
    formula: Formula = TRUE
    one_region: bool = False
    language: bool = False


def query_of(question: Term, demands: Mapping[Term, Sequence[Term]], sizes: Mapping[str, int]) -> Query:
    """`sizes` says how many of each sort there are."""
    kind, (class_term, *constraint) = name_of(question), arguments_of(question)
    reading = reading_of(class_term, of_region=kind == "region")
    reader = _Reader(OF_REGIONS if kind == "region" else OF_NETS, demands, sizes)
    formula = reader.formula(constraint[0]) if constraint else TRUE
    return Query(reading.target, formula, kind == "region", reading.language)


def reading_of(term: Term, of_region: bool = False) -> Reading:
    reading = _reading_of(term)
    if of_region and (reading.language or not reading.target.is_unstructured):
        raise InputError(f"a single region is general or plain, not {reading}")
    return reading


def _reading_of(term: Term) -> Reading:
    match term:
        case str(name) | Text(name):
            return Reading(Target(name))
        case ("language", inner):
            return Reading(_reading_of(inner).target, True)
        case ("plain", inner):
            return _narrowed(_reading_of(inner), plain=True)
        case ("pure", inner):
            return _narrowed(_reading_of(inner), pure=True)
        case ("safe", inner):
            return _narrowed(_reading_of(inner), bound=1)
        case ("bounded", inner, int(bound)):
            wider = _reading_of(inner)
            return _narrowed(wider, bound=min(bound, wider.target.bound or bound))
    examples = 'wcp, "rac-strict", pure(wcp), safe(wcp), bounded(wcp, 2) or language(wcp)'
    raise InputError(f"{term_text(term)} is no class; write {examples}, say")


def _narrowed(reading: Reading, **conditions: Any) -> Reading:
    return Reading(replace(reading.target, **conditions), reading.language)


def holds(formula: Formula, is_met: Callable[[Condition], bool]) -> bool:
    if formula[0] in ("and", "or"):
        return (all if formula[0] == "and" else any)(holds(part, is_met) for part in formula[1:])
    return is_met(_condition_of(formula))


def net_meets(net: Net, condition: Condition) -> bool:
    first, second = (net.transitions[label] for label in condition.arguments)
    weights = [(place.consume.get(first, 0), place.consume.get(second, 0)) for place in net.places]
    if isinstance(condition, Overlap | Disjoint):
        return any(map(all, weights)) is isinstance(condition, Overlap)
    return any(taken > other for taken, other in weights) is isinstance(condition, Exceeds)


def alternatives(formula: Formula) -> Iterator[frozenset[Condition]]:
    """Sets of conditions such that the formula holds just if all of some set are met. None has two opposites."""
    parts = _joined("and", [formula])[1:]
    sure = [part for part in parts if part[0] != "or"]
    choices = [part for part in parts if part[0] == "or"]
    if any((_OPPOSITE.get(name), *arguments) in sure for name, *arguments in sure):
        return
    if not choices:
        yield frozenset(map(_condition_of, sure))
        return
    for option in choices[0][1:]:
        yield from alternatives(_joined("and", [option, *sure, *choices[1:]]))


def _joined(connective: str, parts: Sequence[Formula]) -> Formula:
    flat = (item for part in parts for item in (part[1:] if part[0] == connective else (part,)))
    return (connective, *dict.fromkeys(flat))


def _negation(formula: Formula) -> Formula:
    if formula[0] not in _OPPOSITE:
        raise InputError(f"no(...) cannot be applied to the separation problem {term_text(formula)}")
    if formula[0] in ("and", "or"):
        return _joined(_OPPOSITE[formula[0]], [_negation(part) for part in formula[1:]])
    return (_OPPOSITE[formula[0]], *formula[1:])


@dataclass(frozen=True)
class _Reader:
    vocabulary: Constraints
    demands: Mapping[Term, Sequence[Term]]
    sizes: Mapping[str, int]

    def formula(self, term: Term, within: tuple[Term, ...] = ()) -> Formula:
        match term:
            case "contradiction":
                return ("or",)
            case ("", *parts):
                return _joined("and", [self.formula(part, within) for part in parts])
            case ("all", name) if name not in within:
                return self.formula(("", *self.demands.get(name, ())), (*within, name))
            case ("all", name):
                raise InputError(f"the demands named {term_text(name)} contain themselves")
            case ("no", inner):
                return _negation(self.formula(inner, within))
            case (str(name), *arguments) if len(arguments) == len(self.vocabulary.get(name, ())):
                for argument, sort in zip(arguments, self.vocabulary[name], strict=True):
                    if not isinstance(argument, int) or not 0 <= argument < self.sizes[sort]:
                        raise InputError(f"in {term_text(term)}, {term_text(argument)} is no {sort} of the LTS")
                return _primitive(name, *numbers_in(term))
        raise InputError(no_constraint(term_text(term), self.vocabulary))


def _primitive(name: str, *arguments: int) -> Formula:
    """In the conditions that the search knows. A symmetric one has its arguments in order."""
    if name == "equal":
        return "and", ("at_most", *arguments), ("at_most", *arguments[::-1])
    if name == "included":
        return "and", ("overlap", *sorted(arguments)), ("at_most", *arguments), ("exceeds", *arguments[::-1])
    return (name, *(sorted(arguments) if name in ("disjoint", "overlap", "distinct") else arguments))
