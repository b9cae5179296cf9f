"""Tell from the form of a class's rules what the search may assume of it, and how many places it can demand."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from math import inf, prod

from pyasp_bridge.lint.predicates import outlines_of
from pyasp_bridge.models.classes.file import ClassFile
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import Constants
from pyasp_bridge.solvers.asp_rewriting import count_limits
from pyasp_bridge.solvers.asp_syntax import RuleOutline, Signature, Use

# The arguments of the vocabulary: a place, a label or a weight. What it says of a place depends on that place alone.
_VOCABULARY = {
    "place": "p",
    "label": "l",
    "consumes": "pl",
    "produces": "pl",
    "weight": "plw",
    "heavy": "p",
    "outweighs": "pll",
    "enabled_together": "ll",
    "too_few_for_both": "pll",
}
_SORTS = {(name, len(sorts)): sorts for name, sorts in _VOCABULARY.items()}


class Form:
    """The rules of a class file and of the helpers that it uses.

    A predicate is *local* if its truth depends only on the places among its arguments, and otherwise *growing*.
    """

    def __init__(self, rules: list[RuleOutline]) -> None:
        self.rules = rules
        self._place_positions = {(signature, 0) for signature, sorts in _SORTS.items() if sorts[0] == "p"}
        self._rests_on: dict[Signature, set[Signature]] = defaultdict(set)
        while self._learn_from_rules():
            pass
        forgetful = {
            head.signature for rule in rules for head in rule.heads if not self.place_variables(rule) <= _names_in(head)
        }
        self.growing = forgetful | {signature for signature, grounds in self._rests_on.items() if grounds & forgetful}

    def _learn_from_rules(self) -> bool:
        """Pass on from each body to its head where places stand and what it rests on. Was anything new?"""
        before = len(self._place_positions), sum(map(len, self._rests_on.values()))
        for rule in self.rules:
            places = self.place_variables(rule)
            for head in rule.heads:
                at = (index for index, names in enumerate(head.arguments) if names & places)
                self._place_positions |= {(head.signature, index) for index in at}
                self._rests_on[head.signature].update(*map(self._with_grounds, rule.body))
        return before != (len(self._place_positions), sum(map(len, self._rests_on.values())))

    def check(self) -> None:
        for rule in self.rules:
            if rule.ordered & self.place_variables(rule):
                raise InputError("places have no order that a class could rely on, so use !=", rule.file, rule.line)
        for rule in self.rules:
            # Such a rule leaves a net with several answer sets, or with none.
            if any(head.signature in self._rests_on[use.signature] for use in _against(rule) for head in rule.heads):
                cause = "a class file judges a given net, so nothing may rest on its own negation"
                raise InputError(cause, rule.file, rule.line)

    def place_variables(self, rule: RuleOutline) -> set[str]:
        places = {
            name
            for use in rule.body
            for index, names in enumerate(use.arguments)
            if (use.signature, index) in self._place_positions
            for name in names
        }
        for _ in rule.equated:
            places.update(*(names for names in rule.equated if names & places))
        return places

    def demands(self) -> Iterator[tuple[RuleOutline, Use]]:
        """The atoms by which a rule may derive more when a place is taken away."""
        for rule in self.rules:
            for use in _against(rule):
                inner = (_names_in(use) & self.place_variables(rule)) - rule.outer
                anonymous = any(name.startswith("_") for name in inner)
                if use.signature in self.growing or anonymous or (use.more_is_less and inner):
                    yield rule, use

    @property
    def names_each_demand(self) -> bool:
        """Whether each question about missing places decides one violation term, and nothing else."""
        violation = ("violation", 1)
        return all(use.signature != violation for rule in self.rules for use in rule.body) and all(
            use.negated
            and not use.more_is_less
            and use.signature in _SORTS
            and [head.signature for head in rule.heads] == [violation]
            and _names_in(rule.heads[0]) <= _names_in(use)
            for rule, use in self.demands()
        )

    def negates(self, predicate: str) -> bool:
        """Whether a net may leave the class when atoms of the predicate are left out."""
        grounds = (self._with_grounds(use) for rule in self.rules for use in _against(rule))
        return any(name == predicate for signatures in grounds for name, _ in signatures)

    @property
    def judges_each_place(self) -> bool:
        """Whether whatever leads to a violation speaks of one place at a time."""
        verdicts = [rule for rule in self.rules if all(head.signature == ("violation", 1) for head in rule.heads)]
        used = {signature for rule in verdicts for use in rule.body for signature in self._with_grounds(use)}
        helpers = [rule for rule in self.rules if any(head.signature in used for head in rule.heads)]
        variables = [(self.place_variables(rule), rule) for rule in (*verdicts, *helpers)]
        return self.growing.isdisjoint(used) and all(
            len(places) <= 1 and places <= rule.outer for places, rule in variables
        )

    def _with_grounds(self, use: Use) -> set[Signature]:
        return {use.signature} | self._rests_on[use.signature]


@lru_cache(maxsize=64)
def form_of(part: ClassFile) -> Form:
    return Form(outlines_of([*part.helper_files, part.path])[0])


@lru_cache(maxsize=256)
def enough_spare_places(part: ClassFile, labels: int, constants: Constants) -> float:
    """Infinite where no number follows from the form, as when each place demands another."""
    evidence = _Evidence(form_of(part), _count_limits(part, constants), max(labels, 1))
    return sum(evidence.for_question(rule, use) for rule, use in form_of(part).demands())


@lru_cache(maxsize=64)
def _count_limits(part: ClassFile, constants: Constants) -> dict[tuple[str, int], float]:
    files = [*part.helper_files, part.path]
    return {at: limit for file in files for at, limit in count_limits(file, dict(constants)).items()}


class _Evidence:
    """How many places a class can demand, beyond those that solve separation problems.

    Take a net of the class, and keep the places of some problems. Each question that the class asks about missing
    places, such as whether T has no input place, keeps its answer if a few more places are kept as evidence. With all
    these answers unchanged, fewer places mean no more violations. So the sum of the evidence is enough.

    `seen` has the predicates that are being looked into, so that recursion counts as infinite.
    """

    def __init__(self, form: Form, limits: Mapping[tuple[str, int], float], labels: int) -> None:
        self._form, self._limits, self._labels = form, limits, labels

    def for_question(self, rule: RuleOutline, use: Use) -> float:
        names, places = _names_in(use), self._form.place_variables(rule)
        named = {name for name in names if not name.startswith("_")}
        total = 0.0
        if use.signature in self._form.growing or (use.negated and names & places - named):
            # Inside a count, a growing atom about the counted places is asked of each of them, which has no limit.
            each = len(names & places - named) + self._for_atom(use.signature, ())
            total += self._instances(rule, named, ()) * max(each, 1)
        if use.more_is_less and (counted := names & places - rule.outer):
            # One more than the limit shows that it is exceeded.
            total += self._instances(rule, rule.outer, ()) * (self._limit(rule) + 1) * len(counted)
        return total

    def _for_atom(self, signature: Signature, seen: tuple[Signature, ...]) -> float:
        """The places that keep one atom true."""
        if signature not in self._form.growing:
            return 0
        if signature in seen:
            return inf
        sizes = []
        for rule in self._rules_for(signature):
            places = self._form.place_variables(rule)
            # Counts in one rule may use the same variable, so each mention is taken for another place.
            each = (
                len(_names_in(use) & places) + self._for_atom(use.signature, (*seen, signature)) for use in rule.body
            )
            sizes.append(max(sum(each), 1) * (self._limit(rule) + 1))
        return max(sizes)

    def _instances(self, rule: RuleOutline, names: Iterable[str], seen: tuple[Signature, ...]) -> float:
        """In how many ways the variables of the rule can be bound."""
        if self._limit(rule) == inf:
            return inf
        return prod(self._values(rule, name, seen) for name in names)

    def _values(self, rule: RuleOutline, name: str, seen: tuple[Signature, ...]) -> float:
        if name in self._form.place_variables(rule) or any(name in names for names in rule.equated):
            return inf
        positions = [
            (use.signature, index)
            for use in rule.body
            for index, names in enumerate(use.arguments)
            if name in names and not use.negated
        ]
        return max((self._values_at(*position, seen) for position in positions), default=inf)

    def _values_at(self, signature: Signature, index: int, seen: tuple[Signature, ...]) -> float:
        if signature in _SORTS:
            return self._labels if _SORTS[signature][index] == "l" else inf
        if signature in seen:
            return inf
        heads = [(rule, head) for rule in self._rules_for(signature) for head in rule.heads]
        return sum(self._instances(rule, head.arguments[index], (*seen, signature)) for rule, head in heads) or inf

    def _rules_for(self, signature: Signature) -> list[RuleOutline]:
        return [rule for rule in self._form.rules if any(head.signature == signature for head in rule.heads)]

    def _limit(self, rule: RuleOutline) -> float:
        return self._limits.get((rule.file, rule.line), inf)


def _names_in(use: Use) -> frozenset[str]:
    return frozenset().union(*use.arguments)


def _against(rule: RuleOutline) -> Iterator[Use]:
    return (use for use in rule.body if use.negated or use.more_is_less)
