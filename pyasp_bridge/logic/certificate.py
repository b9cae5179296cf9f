"""A witness and a class as one SMT-LIB file, which is unsatisfiable if no net of the class meets the witness.

Take a net that meets it, and keep one place for each separation problem. If the class only forbids, what is left is
still in the class. Where it also demands something, such as an input place for each transition, further places are
kept that meet these demands. So a few places are enough, and the file has unknowns for just so many.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import inf, prod
from textwrap import wrap

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.models.word_explanation import EMPTY_WORD, WordExplanation

from .completion import NET
from .expansion import Expansion, all_of, any_of
from .formulas import Apply, Definition, Exists, Expression, Sort, Stated, Total, UntranslatableError, Variable
from .nets import Nets
from .quantifiers import counted
from .smtlib import comment

FORMAT_VERSION = 1
_MOST_COUNTED = 100
_WORK_FOR_A_REPORT, _WORK_A_TERM = SECOND, 12
# A user's class may have no net for all labels, and yet one for those of the witness.
_FEW_LABELS = 30


class NoCertificateError(UndecidedError):
    """No sound certificate can be written. The message says why."""


def certificate_of(result: Result, run: Run) -> str:
    """Raises NoCertificateError, and UndecidedError at a limit of the run."""
    if result.explanation is None or result.lts is None:
        raise NoCertificateError(f'the verdict is "{result.verdict}"')
    if result.caused_by_user_rules:
        raise NoCertificateError("only your rules cause the verdict, and a net exists")
    return "\n".join(Certificate(result.explanation, result.lts, result.target, result.constants, run).lines()) + "\n"


def brief_certificate(result: Result) -> str | None:
    """One that is quickly written and small enough to travel in a report. Raises NoCertificateError."""
    with (run := Run()).budget(_WORK_FOR_A_REPORT):
        return certificate_of(result, run)
    return None


class Certificate:
    """Of the LTS it takes only the labels and the name of the initial state."""

    def __init__(self, witness: Explanation, lts: LTS, target: Target, constants: Constants, run: Run) -> None:
        self.witness, self.target, self.constants, self.run = witness, target, constants, run
        self._in_words = witness if isinstance(witness, WordExplanation) else None
        hidden = self._in_words.hidden if self._in_words else ()
        self.labels = [label for label in lts.labels if label not in hidden]
        self.initial = EMPTY_WORD if self._in_words else lts.states[lts.initial]

    def holds(self) -> bool:
        """Whether z3 finds it unsatisfiable."""
        from .solver import Solver

        (solver := Solver(self.run)).add(self.lines()[:-1])
        return not solver.is_satisfiable()

    def lines(self) -> list[str]:
        """Raises NoCertificateError."""
        witness = self.witness
        if witness.unreachable is not None:
            raise NoCertificateError("the cause is a state that cannot be reached, which no part of an LTS shows")
        if not witness.has_witness:
            raise NoCertificateError("the verdict comes without a witness")
        self._expansion = Expansion(self._elements, self.run, self._known)
        sections = [self._heading(), ["(set-logic QF_LIA)"], self._unknowns(), self._class(), self._items()]
        return [line for section in (*sections, ["(check-sat)"]) for line in (*section, "")][:-1]

    @cached_property
    def _member(self) -> Expression:
        try:
            return Nets(self.constants).member(self.target).of([NET])
        except UntranslatableError as error:
            raise NoCertificateError(str(error)) from None

    @cached_property
    def _states(self) -> dict[str, Variable]:
        witness = self.witness
        ends = (state for source, _, target in witness.edges for state in (source, target))
        named = (*ends, *(state for state, _ in witness.disabled), *(s for pair in witness.distinct for s in pair))
        if self._demanded("State", {}):
            raise NoCertificateError("the class may object to what no marking shows, and a witness has only some")
        return _symbols(dict.fromkeys(named), "State")

    @cached_property
    def _labels(self) -> dict[str, Variable]:
        """Those outside the witness are left out if the class only forbids."""
        named = {*(label for _, label, _ in self.witness.edges), *(label for _, label in self.witness.disabled)}
        is_small = self.target.is_custom and len(self.labels) <= _FEW_LABELS
        keeps_all = is_small or self._demanded("Label", {}) or self._demanded("Place", {})
        return _symbols([label for label in self.labels if keeps_all or label in named], "Label")

    @cached_property
    def _problems(self) -> int:
        return len(self.witness.disabled) + len(self.witness.distinct)

    @cached_property
    def _elements(self) -> Mapping[Sort, Sequence[Variable]]:
        labels, states = list(self._labels.values()), list(self._states.values())
        spare = self._demanded("Place", {"Label": len(labels)})
        if spare == inf:
            raise NoCertificateError("no number of places is known to be enough for what the class demands")
        places = [Variable(f"p{number}", "Place") for number in range(1, self._problems + int(spare) + 1)]
        return {"Label": labels, "State": states, "Place": places, "Net": [Variable("", "Net")]}

    def _demanded(self, sort: Sort, sizes: Mapping[Sort, int]) -> float:
        return _Demands(sort, sizes).of(self._member, True)

    def _known(self, function: str, arguments: Sequence[Variable]) -> str | None:
        return str(self._numbers[function][arguments[0]]) if function in ("label_number", "location") else None

    @cached_property
    def _numbers(self) -> dict[str, dict[Variable, int]]:
        position = {label: index for index, label in enumerate(self.labels)}
        where = dict(self.target.location_of)
        locations = {location: index for index, location in enumerate(dict.fromkeys(where.values()))}
        return {
            "label_number": {symbol: position[label] for label, symbol in self._labels.items()},
            "location": {symbol: locations[where[label]] for label, symbol in self._labels.items() if label in where},
        }

    def _heading(self) -> list[str]:
        spare, left_out = len(self._elements["Place"]) - self._problems, len(self.labels) - len(self._labels)
        up_to = self._in_words and self._in_words.up_to
        settings = "".join(f", with {name} = {value}" for name, value in self.constants)
        paragraphs = [
            f"If this file is unsatisfiable, then no {self.target} net{settings} meets the items at its end."
            " The net has one transition for each label.",
            f"The states stand for words. Every bounded net that matches the LTS up to {up_to} meets the items."
            if up_to
            else "Every net whose reachability graph is the LTS meets them.",
            "Take a net that does. Keep a place for each label that must be disabled and each pair that must differ"
            + f", and {spare} more for what the class demands" * bool(spare)
            + f". Drop the other places{f', and the {left_out} transitions that no item names' * bool(left_out)}."
            " That takes no net out of the class. What is left would satisfy this file.",
        ]
        renamed = [
            f"{symbol.name} is the {symbol.sort.lower()} {json.dumps(name, ensure_ascii=False)}"
            for name, symbol in (*self._labels.items(), *self._states.items())
            if name != symbol.name
        ]
        lines = [line for paragraph in paragraphs for line in wrap(paragraph, 110)]
        return [*map(comment, (f"petrasp certificate, version {FORMAT_VERSION}", *lines, *renamed))]

    def _unknowns(self) -> Iterator[str]:
        yield comment("What each place holds in a state, and what each label takes from it and puts on it.")
        constant, places = self._expansion.constant, self._elements["Place"]
        unknowns = {
            place: [
                *(constant("tokens", place, state) for state in self._states.values()),
                *(constant(arc, place, label) for label in self._labels.values() for arc in ("takes", "puts")),
            ]
            for place in places
        }
        kept = {place: constant("place", *self._elements["Net"], place) for place in places}
        yield from self._new_lines()
        yield from (f"(assert {all_of(f'(>= {name} 0)' for name in unknowns[place])})" for place in places)
        yield comment(
            "One place may serve several items. So each is a place of the net, or an earlier one again, or void."
        )
        for index, place in enumerate(places):
            self.run.spend(index * len(unknowns[place]) * _WORK_A_TERM)
            equals = (
                zip(unknowns[place], unknowns[other], strict=True)
                for other in places[: index * (index < self._problems)]
            )
            repeats = (all_of(f"(= {own} {other})" for own, other in pairs) for pairs in equals)
            yield f"(assert {any_of([kept[place], *repeats, all_of(f'(= {name} 0)' for name in unknowns[place])])})"
        if (multiple := self.target.marking_multiple) > 1 and self.initial in self._states:
            yield comment(f"Each place starts with a multiple of {multiple} tokens.")
            for place in places:
                yield f"(declare-const times.{place.name} Int)"
                tokens = constant("tokens", place, self._states[self.initial])
                yield f"(assert (= {tokens} (* {multiple} times.{place.name})))"

    def _class(self) -> Iterator[str]:
        yield comment(f"The net is {self.target}. The names are those of the predicates in the class files.")
        text = self._expansion.formula(self._member, {NET: self._elements["Net"][0]})
        yield from (*self._new_lines(), f"(assert {text})")

    def _items(self) -> Iterator[str]:
        items = list(self._demands())
        yield from self._new_lines()
        yield comment("The witness.")
        for number, (words, text) in enumerate(items, 1):
            yield from (comment(words), f"(assert (! {text} :named item_{number}))")

    def _demands(self) -> Iterator[tuple[str, str]]:
        constant, places, states, labels = self._expansion.constant, self._elements["Place"], self._states, self._labels
        for source, label, target in self.witness.edges:
            parts = [constant("enabled", states[source], labels[label])] if self.target.reads_behaviour else []
            for place in places:
                before, after = (constant("tokens", place, states[state]) for state in (source, target))
                takes, puts = (constant(arc, place, labels[label]) for arc in ("takes", "puts"))
                parts += [f"(>= {before} {takes})", f"(= {after} (+ (- {before} {takes}) {puts}))"]
            self.run.spend(len(parts) * _WORK_A_TERM)
            yield f"{source} -{label}-> {target} fires", all_of(parts)
        own = iter(places)
        for (state, label), place in zip(self.witness.disabled, own, strict=False):
            tokens, takes = constant("tokens", place, states[state]), constant("takes", place, labels[label])
            yield f"{place.name} disables {label} in {state}", f"(< {tokens} {takes})"
        for pair, place in zip(self.witness.distinct, own, strict=False):
            tokens, other = (constant("tokens", place, states[state]) for state in pair)
            yield f"{place.name} tells {pair[0]} from {pair[1]}", f"(not (= {tokens} {other}))"

    def _new_lines(self) -> list[str]:
        lines, self._expansion.lines = self._expansion.lines, []
        return lines


def _symbols(names: Iterable[str], sort: Sort) -> dict[str, Variable]:
    """A name that could mean something to a solver is replaced."""
    return {
        name: Variable(name if re.fullmatch(r"\w{1,24}", name, re.ASCII) else f"${sort[0].lower()}{number}", sort)
        for number, name in enumerate(names, 1)
    }


class _Demands:
    """How many elements of a sort a formula needs as evidence. It stays true when all others are dropped.

    `sizes` has the number of elements of other sorts, where that is known.
    """

    def __init__(self, sort: Sort, sizes: Mapping[Sort, int]) -> None:
        self._sort, self._sizes = sort, sizes
        self._known: dict[tuple[Definition, bool], float] = {}

    def of(self, formula: Expression, wanted: bool) -> float:
        match formula:
            case Stated(body=body):
                return self.of(body, wanted)
            case Apply("not", (inner,)):
                return self.of(inner, not wanted)
            case Apply("<" | "=" as relation, (left, right)) if plain := counted(left, relation, right, _MOST_COUNTED):
                return self.of(plain, wanted)
            case Apply(Definition() as definition):
                if (definition, wanted) not in self._known:
                    # A derivation by recursion can be of any length, but dropping elements adds none.
                    self._known[definition, wanted] = inf if wanted else 0
                    self._known[definition, wanted] = self.of(definition.body, wanted)
                return self._known[definition, wanted]
            case Apply(_, parts):
                return sum(self.of(part, wanted) for part in parts)
            case Exists(variables, body) if wanted:
                return sum(variable.sort == self._sort for variable in variables) + self.of(body, True)
            case Exists(variables, body):
                each = self.of(body, False)
                return each and each * prod(self._sizes.get(variable.sort, inf) or 1 for variable in variables)
            case Total(elements):
                # It must come out the same, so nothing that it may count can be dropped.
                each_kind = (Exists(element.variables, element.condition) for element in elements)
                return inf if any(self.of(part, value) for part in each_kind for value in (True, False)) else 0
        return 0
