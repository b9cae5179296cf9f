"""What the rules conclude from the facts alone, before any choice, and how."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp import Answer, Core, Program, term_text
from pyasp_bridge.solvers.terms import Term, arguments_of, numbers_in

from .selection import Theory

_SYMMETRIC = ("equivalent", "independent", "conflict", "no_conflict", "equal", "disjoint", "overlap")


@dataclass(frozen=True)
class Rule:
    id: str
    kind: str
    source: str
    sentence: str
    active: bool
    families: tuple[str, ...]
    scope: tuple[str, ...] = ()
    """The properties of the class at hand that let the rule apply."""
    note: str = ""
    """What an explanation says before it first uses the rule."""
    summary: str = ""


@dataclass(frozen=True)
class Step:
    rule: str
    conclusion: Term
    premises: tuple[Term, ...]


@dataclass(frozen=True)
class Derivation:
    rules: dict[str, Rule]
    cases: dict[tuple[int, int], int]
    """The case of each pair of labels that the rules spell out."""
    steps: list[Step]
    """Every application of a rule."""
    first: dict[Term, Step]
    """For each conclusion, a step that reaches it as early as possible."""

    def trace(self, conclusion: Term) -> list[Step]:
        """The steps that lead to a conclusion, premises first."""
        ordered: dict[Term, Step] = {}

        def visit(fact: Term) -> None:
            if fact in self.first and fact not in ordered:
                for premise in self.first[fact].premises:
                    visit(premise)
                ordered[fact] = self.first[fact]

        visit(normal_form(conclusion))
        return list(ordered.values())


NO_DERIVATION = Derivation({}, {}, [], {})
"""For a result that rests on no rule."""


def derive(
    spec: Specification, target: Target, theory: Theory, deadline: Deadline = NEVER, *, survey: bool = False
) -> Derivation:
    """With `survey`, open triangles are reported too."""
    facts = [*theory.facts(spec, target), *(["survey"] if survey else [])]
    return derive_from(facts, target, theory, deadline)


def derive_from(facts: Iterable[Term], target: Target, theory: Theory, deadline: Deadline = NEVER) -> Derivation:
    files = [*theory.files_without_net(target), asp_file("rules/display.lp")]
    answer = Program(files, facts, deadline, options=theory.options).solve()
    if isinstance(answer, Core):
        # Only an integrity constraint in the user's rules leaves no answer set.
        step = Step("constraint", "contradiction", ())
        return Derivation({}, {}, [step], {"contradiction": step})
    steps = [
        Step(term_text(rule), normal_form(conclusion), tuple(map(normal_form, _items(premises))))
        for rule, conclusion, premises in answer.arguments("because")
    ]
    steps.sort(key=lambda step: (step.rule, repr(step.conclusion), repr(step.premises)))
    cases = {(a, b): case for a, b, case in answer.numbers("falls_under")}
    return Derivation({rule.id: rule for rule in _rules(answer, target)}, cases, steps, _earliest(steps))


def _rules(answer: Answer, target: Target) -> Iterator[Rule]:
    active, scopes = set(answer.arguments("active")), set(answer.arguments("scope"))
    properties = sorted(target.properties.union(target.added_properties))
    families = {rule: (term_text(family),) for rule, family in answer.arguments("family")}
    notes, summaries = (
        {rule: _words(text) for rule, text in answer.arguments(name)} for name in ("rule_note", "rule_summary")
    )
    for rule, kind, source, sentence in answer.arguments("rule"):
        yield Rule(
            term_text(rule),
            term_text(kind),
            _words(source),
            _words(sentence),
            active=(rule,) in active,
            families=families.get(rule, ()),
            scope=tuple(name for name in properties if (rule, name) in scopes),
            note=notes.get(rule, ""),
            summary=summaries.get(rule, ""),
        )


def normal_form(fact: Term) -> Term:
    """A symmetric relation with its labels in order."""
    if isinstance(fact, tuple) and fact[0] in _SYMMETRIC and all(isinstance(label, int) for label in fact[1:]):
        return (fact[0], *sorted(numbers_in(fact)))
    return fact


def _words(term: Term) -> str:
    """A long text is a tuple of pieces."""
    return " ".join(map(_words, _items(term))) if _is_tuple(term) else str(getattr(term, "value", term))


def _items(term: Term) -> tuple[Term, ...]:
    return arguments_of(term) if _is_tuple(term) else (term,)


def _is_tuple(term: Term) -> bool:
    return isinstance(term, tuple) and term[0] == ""


def _earliest(steps: list[Step]) -> dict[Term, Step]:
    """Forward chaining, breadth first, so that no conclusion is traced back to itself."""
    concluded = {step.conclusion for step in steps}
    missing = [len(concluded.intersection(step.premises)) for step in steps]
    waiting = defaultdict(list)
    for index, step in enumerate(steps):
        for premise in concluded.intersection(step.premises):
            waiting[premise].append(index)
    first: dict[Term, Step] = {}
    ready = [index for index, count in enumerate(missing) if not count]
    for index in ready:
        if first.setdefault(steps[index].conclusion, steps[index]) is steps[index]:
            for later in waiting[steps[index].conclusion]:
                missing[later] -= 1
                if not missing[later]:
                    ready.append(later)
    return first
