"""The completion of an ASP program: each predicate as a first-order formula about the predicates that it reads.

From

    meet(P, Q) :- consumes(P, T), consumes(Q, T), P != Q.

comes the definition meet(P, Q) ↔ ∃T. consumes(P, T) ∧ consumes(Q, T) ∧ P ≠ Q. This is grounding, but for the labels,
states and places, which stay variables: constants and compound terms are matched here, and each form of atom that a
predicate can have gets a definition of its own. Every answer set satisfies the completion. The converse holds
without recursion.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import networkx as nx

from pyasp_bridge.models.target import Constants
from pyasp_bridge.solvers.asp import parse_term

from .formulas import (
    FALSE,
    TRUE,
    Definition,
    Element,
    Expression,
    Total,
    UntranslatableError,
    Value,
    Variable,
    both,
    call,
    definitions_in,
    either,
    equated,
    exists,
    free_variables,
    fresh,
    instance,
    negation,
    stated,
    substitute,
)
from .syntax import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Conditional,
    Denial,
    Literal,
    Name,
    Operation,
    Pattern,
    Rule,
    Rules,
    Signature,
    atoms_in,
    names_in,
)
from .values import Bindings, compared, match, number_of, value_of

Inputs = Callable[[Signature], Sequence[Definition]]
Questions = Mapping[Signature, Callable[..., Expression]]
"""Predicates whose arguments are bound, and whose formula the caller gives."""

NET = Variable("N", "Net")
"""The net that a class file is about. It is a parameter of each definition that rests on it."""

# Recursion that builds ever new terms, such as lists, is given up at either.
_MOST_ROUNDS, _MOST_FORMS = 12, 500
_NOT_YET_KNOWN = call("not yet known")


@dataclass(frozen=True)
class Clause:
    """One way for some literals to hold: for some values of the variables, the formula does."""

    bindings: Bindings = field(default_factory=dict)
    variables: tuple[Variable, ...] = ()
    formula: Expression = TRUE

    def requiring(self, formula: Expression) -> "Clause":
        return replace(self, formula=both(self.formula, formula))

    def simplified(self) -> "Clause":
        """Without the variables that are equal to others."""
        clause = self
        while replaced := equated(clause.variables, clause.formula):
            bindings = dict(zip(clause.bindings, instance(tuple(clause.bindings.values()), replaced), strict=True))
            variables = tuple(variable for variable in clause.variables if variable not in replaced)
            clause = Clause(bindings, variables, substitute(clause.formula, replaced))
        return clause


class Completion:
    """Predicates are translated when they are first asked for, so a rule that nothing needs may have any form."""

    def __init__(
        self,
        scope: str,
        rules: Rules,
        inputs: Inputs,
        constants: Constants = (),
        questions: Questions | None = None,
        context: tuple[Variable, ...] = (),
    ) -> None:
        """The `context` is NET for a program about a net."""
        self._context = context
        self._scope, self._inputs, self._questions = scope, inputs, questions or {}
        self.rules: dict[Signature, list[Rule]] = defaultdict(list)
        reads = nx.DiGraph()
        for rule in rules.rules:
            self.rules[rule.signature].append(rule)
            reads.add_node(rule.signature)
            reads.add_edges_from((rule.signature, atom.signature) for atom in atoms_in(rule.body))
        groups = (sorted(group) for group in nx.strongly_connected_components(reads))
        self._group = {signature: group for group in groups for signature in group}
        self._reads = reads
        given = {name: parse_term(text) for name, text in constants}
        self._constants = _constants(rules.constants | rules.overrides | given)
        self._forms: dict[Signature, dict[object, Definition]] = {}
        self._in_progress: Sequence[Signature] = ()

    def definitions(self, signature: Signature) -> list[Definition]:
        if signature not in self._forms and signature in self.rules:
            self._complete(self._group[signature])
        return [*self._inputs(signature), *self._forms.get(signature, {}).values()]

    def holds(self, name: str, *arguments: Value) -> Expression:
        """Whether this atom is derived."""
        bindings = {str(index): argument for index, argument in enumerate(arguments)}
        return self._some([Atom((name, *map(Name, bindings)), 0, "")], bindings)

    def any_holds(self, signature: Signature) -> Expression:
        names = (Name(f"{ANONYMOUS}{index}") for index in range(signature[1]))
        return self._some([Atom((signature[0], *names), 0, "")], {})

    def last_arguments(self, name: str, *first: Value) -> Iterator[tuple[Value, Clause]]:
        """Each value that completes these arguments to an atom, and when that is derived."""
        bindings = {str(index): argument for index, argument in enumerate(first)}
        atom = Atom((name, *map(Name, bindings), Name("?last")), 0, "")
        return ((clause.bindings["?last"], clause) for clause in self._matches(atom, Clause(bindings)))

    def clauses(self, rule: Rule) -> list[Clause]:
        """The ways in which the body of a rule can hold."""
        try:
            if rule.fault:
                raise UntranslatableError(rule.fault)
            return list(self._clauses(rule.body, Clause(self._constants), rule))
        except UntranslatableError as error:
            raise error if error.file else UntranslatableError(error.cause, *rule.location) from None

    def _complete(self, group: Sequence[Signature]) -> None:
        """Predicates that rest on each other. First their forms are found, by rounds in which they only grow."""
        for signature in [read for member in group for read in self._reads[member]]:
            if signature in self.rules and signature not in group:
                self.definitions(signature)
        is_recursive = self._reads.has_edge(group[0], group[0]) or len(group) > 1
        self._forms |= {signature: {} for signature in group}
        try:
            if is_recursive:
                self._find_forms(group)
            self._define(group)
            if is_recursive:
                self._break_cycles(group)
        except UntranslatableError:
            for signature in group:
                del self._forms[signature]
            raise
        finally:
            self._in_progress = ()

    def _find_forms(self, group: Sequence[Signature]) -> None:
        self._in_progress, before = group, None
        for _ in range(_MOST_ROUNDS):
            self._define(group)
            facts = [form.body == TRUE for form in self._forms_of(group)]
            if facts == before:
                self._in_progress = ()
                return
            if len(before := facts) > _MOST_FORMS:
                break
        cause = f"the recursion of {group[0][0]}/{group[0][1]} builds ever new terms, and cannot be translated"
        raise UntranslatableError(cause, *self.rules[group[0]][0].location)

    def _define(self, group: Sequence[Signature]) -> None:
        bodies: dict[Definition, list[Expression]] = defaultdict(list)
        for rule in (rule for signature in group for rule in self.rules[signature]):
            for clause in self.clauses(rule):
                try:
                    atom = value_of(rule.head, clause.bindings)
                except UntranslatableError as error:
                    raise UntranslatableError(error.cause, *rule.location) from None
                assert isinstance(atom, tuple)
                unknowns = tuple(dict.fromkeys(v for v in free_variables(atom) if v is not NET))
                form = self._form(rule.signature, atom, unknowns)
                as_parameters = dict(zip(unknowns, form.parameters[len(self._context) :], strict=True))
                local = (variable for variable in clause.variables if variable not in as_parameters)
                bodies[form].append(exists(local, substitute(clause.formula, as_parameters)))
        for form in self._forms_of(group):
            form.body = either(*bodies[form])

    def _form(self, signature: Signature, atom: tuple[Value, ...], unknowns: Sequence[Variable]) -> Definition:
        key = instance(atom, {variable: call(variable.sort, index) for index, variable in enumerate(unknowns)})
        if key not in self._forms[signature]:
            parameters = fresh(unknowns)
            form = Definition(self._scope, instance(atom, parameters), (*self._context, *parameters.values()))
            self._forms[signature][key] = form
        return self._forms[signature][key]

    def _forms_of(self, group: Iterable[Signature]) -> list[Definition]:
        return [form for signature in group for form in self._forms[signature].values()]

    def _break_cycles(self, group: Sequence[Signature]) -> None:
        """Mark the most read definition of each cycle as recursive. The others then rest on it without a cycle."""
        forms, calls = self._forms_of(group), nx.DiGraph()
        called = [(form, other, monotone) for form in forms for other, monotone in definitions_in(form.body)]
        calls.add_edges_from((form, other) for form, other, _ in called)
        for form, other, is_monotone in called:
            if not is_monotone and nx.has_path(calls, other, form):
                cause = f"{form.atom[0]} rests on its own negation, which cannot be translated"
                raise UntranslatableError(cause, *self.rules[str(form.atom[0]), len(form.atom) - 1][0].location)
        while cycles := [part for part in nx.strongly_connected_components(calls) if calls.subgraph(part).size()]:
            for cycle in cycles:
                inner = calls.subgraph(cycle)
                hub = max((form for form in forms if form in cycle), key=inner.degree)
                hub.is_recursive = True
                calls.remove_node(hub)

    def _clauses(self, literals: Sequence[Literal], start: Clause, rule: Rule | None) -> Iterator[Clause]:
        outer = {name for literal in literals for name in names_in(literal, inner=False)}
        return self._extended(literals, start, outer, rule)

    def _extended(
        self, literals: Sequence[Literal], clause: Clause, outer: set[str], rule: Rule | None
    ) -> Iterator[Clause]:
        if clause.formula == FALSE:
            return
        if not literals:
            yield clause
            return
        ready = (index for index, literal in enumerate(literals) if self._is_ready(literal, clause.bindings, outer))
        if (index := next(ready, None)) is None:
            raise UntranslatableError("a variable that only arithmetic binds cannot be translated")
        rest = [*literals[:index], *literals[index + 1 :]]
        for longer in self._with(literals[index], clause, rule):
            yield from self._extended(rest, longer, outer, rule)

    def _is_ready(self, literal: Literal, bindings: Bindings, outer: set[str]) -> bool:
        """Whether the literals so far have bound the variables that this one cannot bind."""
        match literal:
            case Atom(pattern, 0) if literal.signature not in self._questions:
                return _can_match(pattern, bindings)
            case Comparison(left, "=", right):
                return any(
                    _is_bound(a, bindings) and _can_match(b, bindings) for a, b in ((left, right), (right, left))
                )
            case Comparison(_, "..", ends):
                return _is_bound(ends, bindings)
        own = {literal.result.text} if isinstance(literal, Aggregate) else set()
        needed = (name for name in outer.intersection(names_in(literal)) - own if name[0] != ANONYMOUS)
        return all(name in bindings for name in needed)

    def _some(self, literals: Sequence[Literal], bindings: Bindings, rule: Rule | None = None) -> Expression:
        return either(*(exists(c.variables, c.formula) for c in self._clauses(literals, Clause(bindings), rule)))

    def _with(self, literal: Literal, clause: Clause, rule: Rule | None) -> Iterator[Clause]:
        bindings = clause.bindings
        match literal:
            case Atom() if not literal.negations and literal.signature not in self._questions:
                yield from self._matches(literal, clause)
            case Aggregate():
                total = self._total(literal, bindings, rule)
                yield replace(clause, bindings=bindings | {literal.result.text: total})
            case Comparison(Name(name), "..", (_, low, high)):
                first, last = value_of(low, bindings), value_of(high, bindings)
                if not (isinstance(first, int) and isinstance(last, int) and last - first < _MOST_FORMS):
                    raise UntranslatableError("an interval that is long, or has unknown ends, cannot be translated")
                for number in range(first, last + 1):
                    bound = dict(bindings)
                    yield replace(clause, bindings=bound).requiring(match(Name(name), number, bound))
            case Comparison(left, "=", right):
                known, other = (left, right) if _is_bound(left, bindings) else (right, left)
                bound = dict(bindings)
                yield (
                    replace(clause, bindings=bound).requiring(match(other, value_of(known, bound), bound)).simplified()
                )
            case _:
                yield clause.requiring(_stated(literal, bindings, self._test(literal, bindings, rule)))

    def _test(self, literal: Literal, bindings: Bindings, rule: Rule | None) -> Expression:
        """Of a literal that binds nothing."""
        if any(atom.signature in self._in_progress for atom in atoms_in([literal])):
            return _NOT_YET_KNOWN
        match literal:
            case Comparison(left, relation, right):
                return compared(value_of(left, bindings), relation, value_of(right, bindings))
            case Denial(comparisons):
                return negation(self._some(comparisons, bindings))
            case Conditional(inner, conditions):
                failures = (
                    exists(c.variables, both(c.formula, negation(self._some(inner, c.bindings, rule))))
                    for c in self._clauses(conditions, Clause(bindings), rule)
                )
                return negation(either(*failures))
        assert isinstance(literal, Atom)
        if literal.signature in self._questions:
            formula = self._questions[literal.signature](*(value_of(term, bindings) for term in literal.pattern[1:]))
        else:
            formula = self._some([replace(literal, negations=0, text="")], bindings)
        return negation(formula) if literal.negations == 1 else formula

    def _matches(self, atom: Atom, clause: Clause) -> Iterator[Clause]:
        for form in self.definitions(atom.signature):
            # Most forms differ in some constant, which is cheap to see.
            if not _may_match(atom.pattern, form.atom, clause.bindings):
                continue
            renamed = fresh(parameter for parameter in form.parameters if parameter is not NET)
            names = {part: term.text for term, part in _aligned(atom.pattern, form.atom) if isinstance(term, Name)}
            renamed |= {old: Variable(names[old], old.sort) for old in renamed if names.get(old, "?")[0].isalpha()}
            bindings = dict(clause.bindings)
            if (matching := match(atom.pattern, instance(form.atom, renamed), bindings)) != FALSE:
                formula = _stated(atom, bindings, form.of(renamed.get(p, p) for p in form.parameters))
                variables = (*clause.variables, *renamed.values())
                yield Clause(bindings, variables, both(clause.formula, matching, formula)).simplified()

    def _total(self, aggregate: Aggregate, bindings: Bindings, rule: Rule | None) -> Total:
        if any(atom.signature in self._in_progress for atom in atoms_in([aggregate])):
            raise UntranslatableError("recursion through an aggregate cannot be translated")
        elements = (
            Element(clause.variables, tuple(value_of(term, clause.bindings) for term in terms), clause.formula)
            for terms, conditions in aggregate.elements
            for clause in self._clauses(conditions, Clause(bindings), rule)
        )
        # A sum passes over the tuples that do not start with a number.
        kept = (e for e in elements if not aggregate.is_sum or (e.terms and number_of(e.terms[0]) is not None))
        assert rule is not None
        return Total(tuple(kept), aggregate.is_sum, rule.location)


def facts_of(terms: Iterable[Value], scope: str = "") -> Inputs:
    """Atoms without unknowns, as the inputs of a program."""
    atoms = [term if isinstance(term, tuple) else (term,) for term in terms]
    return lambda signature: [Definition(scope, a, (), TRUE) for a in atoms if (a[0], len(a) - 1) == signature]


def _constants(patterns: Mapping[str, Pattern]) -> Bindings:
    """Each may be defined by others. clingo has refused a cycle."""
    values: Bindings = {}

    def define(pattern: Pattern) -> None:
        if isinstance(pattern, str) and pattern in patterns and pattern not in values:
            values[pattern] = pattern
            define(patterns[pattern])
            values[pattern] = value_of(patterns[pattern], values)
        for part in pattern[1:] if isinstance(pattern, tuple) else getattr(pattern, "operands", ()):
            define(part)

    define(("", *patterns))
    return values


def _stated(
    literal: Atom | Comparison | Conditional | Denial | Aggregate, bindings: Bindings, body: Expression
) -> Expression:
    if not (text := getattr(literal, "text", "")):
        return body
    return stated(
        text, {name: bindings[name] for name in names_in(literal) if name in bindings and name[0] not in "?#"}, body
    )


def _is_bound(pattern: Pattern, bindings: Bindings) -> bool:
    return all(name in bindings for name in names_in(pattern))


def _can_match(pattern: Pattern, bindings: Bindings) -> bool:
    """Whether all its arithmetic can be done."""
    if isinstance(pattern, tuple):
        return all(_can_match(part, bindings) for part in pattern)
    return not isinstance(pattern, Operation) or _is_bound(pattern, bindings)


def _aligned(pattern: Pattern, value: Value) -> Iterator[tuple[Pattern, Value]]:
    """The parts that stand in the same position."""
    if isinstance(pattern, tuple) and isinstance(value, tuple) and len(pattern) == len(value):
        for inner, part in zip(pattern, value, strict=True):
            yield from _aligned(inner, part)
    else:
        yield pattern, value


def _may_match(pattern: tuple[Pattern, ...], atom: tuple[Value, ...], bindings: Bindings) -> bool:
    for term, part in _aligned(pattern[1:], atom[1:]):
        if isinstance(term, tuple) or (isinstance(term, str) and term not in bindings and term != part):
            return False
    return True
