"""A claim as formulas: the ways in which an LTS could refute it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.claim_language import COUNTEREXAMPLE, INPUTS, OF_LABELS, OF_RULES, OF_STATES, QUESTIONS
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.solvers.terms import Term

from .completion import NET, Completion, facts_of
from .formulas import (
    FALSE,
    Apply,
    Definition,
    Exists,
    Expression,
    Location,
    Stated,
    UntranslatableError,
    Value,
    Variable,
    both,
    call,
    exists,
    fresh,
    negation,
    operands,
    stated,
    substitute,
)
from .nets import Nets, primitives
from .syntax import CONSTRAINT, Atom, Name, Rule, Rules, Signature, read
from .values import ground, value_text

_STEPS = (("because", 3), ("rule_kind", 2))
_UNFOUNDED = ("_unfounded", 1)
_ABOUT_PRESETS = ("equal", "included", "disjoint", "dashed", "overlap", "contradiction")


@dataclass(eq=False)
class Case:
    """Conditions on some labels, states, places and nets. To prove a claim is to show that none of its cases occurs."""

    location: Location
    variables: list[Variable] = field(default_factory=list)
    conditions: list[Expression] = field(default_factory=list)
    """Those that are `Stated` have words."""

    denies_a_net: bool = False
    """Whether it says that there is no net of some kind."""

    def assume(self, formula: Expression) -> None:
        """Take it apart as far as the claim's own definitions go, so that a proof can tell which parts it needs."""
        for part in operands(formula, "and"):
            inner = part.body if isinstance(part, Stated) else part
            if isinstance(inner, Exists) and (inner is part or inner.variables[0].sort == "Net"):
                renamed = fresh(inner.variables)
                self.variables += renamed.values()
                self.assume(substitute(inner.body, renamed))
            elif isinstance(inner, Apply) and isinstance(inner.function, Definition) and _unfolds(inner.function):
                self.assume(inner.function.unfolded(inner.arguments))
            elif part not in self.conditions:
                self.conditions.append(part)
                self.denies_a_net |= isinstance(part, Stated) and part.text.startswith("not solvable(")


def _unfolds(definition: Definition) -> bool:
    is_own = definition.scope == "claim" or definition.atom[0] == "because"
    return is_own and not definition.is_recursive and len(operands(definition.body, "or")) == 1


def _refuse_misstated(step: Rule) -> None:
    """A proof assumes the premises that a rule lists. Synthesis goes by its body."""
    listed = step.head[3]
    required = {literal.pattern for literal in step.body if isinstance(literal, Atom) and not literal.negations}
    for premise in listed[1:] if isinstance(listed, tuple) and listed[0] == "" else (listed,):
        atom = premise if isinstance(premise, tuple) else (premise,)
        if isinstance(premise, Name) or (atom[0] in _ABOUT_PRESETS and atom not in required):
            raise UntranslatableError("this rule lists a premise that does not stand in its body", *step.location)


class Logic:
    """What all claims of a run share. `target_of` reads a class as a claim names it."""

    def __init__(self, target_of: Callable[[Term], Target], constants: Constants = ()) -> None:
        self.target_of, self.constants, self.nets = target_of, constants, Nets(constants)
        self.labels = Completion("lts", read([asp_file("proofs/labels.lp")]), primitives)
        self.notions = Completion("notion", read([asp_file("workbench/vocabulary.lp")]), self.instance)
        self.rules = cache(self._rules)

    def instance(self, signature: Signature) -> Sequence[Definition]:
        return self.labels.definitions(signature) if signature in OF_STATES | OF_LABELS else ()

    def _rules(self, files: tuple[str, ...], facts: tuple[Term, ...]) -> Completion:
        """They must have one answer set for every LTS. A claim is told of a contradiction where they have none."""
        given = facts_of(facts)

        def inputs(signature: Signature) -> Sequence[Definition]:
            return self.labels.definitions(signature) if signature in OF_LABELS else given(signature)

        program = Completion("rules", read(files), inputs, self.constants)
        for signature in list(program.rules):
            program.definitions(signature)
        for rule in program.rules.get(CONSTRAINT, ()):
            if program.clauses(rule):
                raise UntranslatableError(
                    "an integrity constraint among the rules cannot be translated", *rule.location
                )
        return program


@dataclass
class Translation:
    """Of a claim, for one class. It reads the steps of one `rule` alone, if that is given."""

    logic: Logic
    claim: Rules
    net_class: Term
    rule_files: tuple[str, ...]
    rule_facts: tuple[Term, ...]
    rule: "Term | None" = None

    def cases(self) -> Iterator[Case]:
        program = self._program
        for signature in (INPUTS | QUESTIONS) & program.rules.keys():
            cause = f"a claim that derives {signature[0]} cannot be translated"
            raise UntranslatableError(cause, *program.rules[signature][0].location)
        constraints = list(self._constraints())
        for rule in (rule for signature in sorted(COUNTEREXAMPLE) for rule in program.rules.get(signature, ())):
            for clause in program.clauses(rule):
                case = Case(rule.location, list(clause.variables))
                case.assume(both(clause.formula, *constraints))
                yield case

    def _constraints(self) -> Iterator[Expression]:
        """Leaving one out only makes the claim say more."""
        for rule in self._program.rules.get(CONSTRAINT, ()):
            with suppress(UntranslatableError):
                for clause in self._program.clauses(rule):
                    words = f"the constraint in line {rule.location[1]}"
                    yield stated(words, {}, negation(exists(clause.variables, clause.formula)))

    @cached_property
    def _program(self) -> Completion:
        rules = self.claim
        own = {rule.signature for rule in rules.rules} | rules.declared

        def inputs(signature: Signature) -> Sequence[Definition]:
            if signature == ("class", 1):
                return facts_of([("class", self.net_class)])(signature)
            if signature in OF_RULES:
                return self._conclusions(signature)
            if signature in INPUTS:
                return self.logic.instance(signature)
            try:
                return () if signature in own else self.logic.notions.definitions(signature)
            except UntranslatableError:
                raise UntranslatableError(f"{signature[0]}/{signature[1]} cannot be translated") from None

        questions = {("solvable", 1): self._solvable, ("solvable", 2): self._solvable, ("region", 2): self._region}
        return Completion("claim", rules, inputs, self.logic.constants, questions)

    def _conclusions(self, signature: Signature) -> Sequence[Definition]:
        rules = self.logic.rules(self.rule_files, self.rule_facts)
        forms, steps = rules.definitions(signature), rules.rules.get(_STEPS[0], [])
        # If no rule misstates its premises, none is unfounded.
        if signature == _UNFOUNDED or (signature == _STEPS[0] and self.rule is not None):
            for step in (step for step in steps if signature == _UNFOUNDED or step.head[1] == self.rule):
                _refuse_misstated(step)
        if self.rule is None or signature not in _STEPS:
            return forms
        if any(ground(form.atom[1]) is None for form in forms):
            raise UntranslatableError("a rule with a label in its id cannot be translated")
        return [form for form in forms if form.atom[1] == self.rule]

    def _solvable(self, net_class: Value, constraint: Value = ("",)) -> Expression:
        target, net = self._target(net_class), Variable("Net", "Net")

        def meets(atom: Value) -> Expression:
            return substitute(self._known(self.logic.nets.vocabulary, "net_meets", atom), {NET: net})

        solves = stated("a net solves the LTS", {}, call("solves", net))
        member = stated(f"the net is {target}", {}, self.logic.nets.member(target).of([net]))
        return Exists((net,), both(solves, member, self._constraint(constraint, meets, ())))

    def _region(self, net_class: Value, constraint: Value) -> Expression:
        nets, place = self.logic.nets, Variable("Region", "Place")
        misfit = nets.side_conditions(self._target(net_class)).holds("misfit", place)
        meets = self._constraint(constraint, lambda atom: self._known(nets.vocabulary, "region_meets", place, atom), ())
        # What is said of a region holds whatever the net.
        return Exists((place, NET), both(negation(misfit), meets))

    def _target(self, value: Value) -> Target:
        if (term := ground(value)) is None:
            raise UntranslatableError("a class that depends on the LTS cannot be translated")
        return self.logic.target_of(term)

    @staticmethod
    def _known(program: Completion, name: str, *arguments: Value) -> Expression:
        if (formula := program.holds(name, *arguments)) == FALSE:
            raise UntranslatableError(f"{value_text(arguments[-1], lambda variable: variable.name)} is no constraint")
        return formula

    def _constraint(self, value: Value, meets: Callable[[Value], Expression], within: tuple[Value, ...]) -> Expression:
        """`within` has the names of the demands that are being spelt out."""
        match value:
            case "contradiction":
                return FALSE
            case ("", *parts):
                return both(*(self._constraint(part, meets, within) for part in parts))
            case ("all", name):
                return both(*self._demands(name, meets, (*within, name)))
            case ("no", inner):
                formula = negation(self._constraint(inner, meets, within))
            case _:
                formula = meets(value)
        return stated("X in the net", {"X": value}, formula)

    def _demands(
        self, name: Value, meets: Callable[[Value], Expression], within: tuple[Value, ...]
    ) -> Iterator[Expression]:
        if len(within) > len(self._program.definitions(("demand", 2))) + 1:
            raise UntranslatableError("demands that contain themselves cannot be translated")
        for value, clause in self._program.last_arguments("demand", name):
            broken = both(clause.formula, negation(self._constraint(value, meets, within)))
            formula = negation(exists(clause.variables, broken))
            if clause.variables:
                yield stated("all(X) in the net", {"X": name}, formula)
            else:
                # A demand of another form has this name only where two labels coincide. That is not worth words.
                is_own = not any(operands(part, "=")[1:] for part in operands(clause.formula, "and"))
                yield stated("X in the net", {"X": value}, formula) if is_own else formula


def inclusion_case(inner: Target, outer: Target, constants: Constants, location: Location) -> Case:
    """A net of the one class that is not in the other."""
    nets, net = Nets(constants), Variable("Net", "Net")
    inside, outside = nets.member(inner).of([net]), negation(nets.member(outer).of([net]))
    return Case(
        location, [net], [stated(f"the net is {inner}", {}, inside), stated("it breaks the promise", {}, outside)]
    )
