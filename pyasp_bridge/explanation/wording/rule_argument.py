"""A derivation by the rules, in words: each step with its rule, its source and the states that show it.

The words come from a rule's declaration, its scope and its premises, so a new rule needs nothing here.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from pyasp_bridge.explanation.witnesses.relation_examples import RelationExamples
from pyasp_bridge.explanation.witnesses.witness import has_folded_edges
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.solvers.terms import Term, name_of, numbers_in
from pyasp_bridge.theory.derivation import Derivation, Rule, Step, normal_form

from .phrases import DENIALS, IF_BOUNDED, STATEMENTS, Names, Steps, listed, numbered

# Contradictions that have a name, by the scope of the rule and its premises. Labels are numbered as they appear.
_SUMMARIES = {
    "comparable_presets": {
        "independent(0,1) conflict(0,1)": "{0} and {1} are in conflict, "
        "yet each is enabled somewhere without the other",
        "included(0,1) conflict(0,2) independent(1,2)": "the presets fork: "
        "{1} and {2} must share a place of {0}, yet each is enabled somewhere without the other",
    },
    "no_conflicts": {"overlap(0,1)": "{0} and {1} are in conflict, so they would have to share a place"},
    "equal_conflicts": {"included(0,1)": "{0} and {1} must share a place, yet {0} is enabled somewhere without {1}"},
    "blocks": {
        "included(0,1) included(1,2)": "{2} would need a third place: "
        "its preset lies properly above {1}'s, and that above {0}'s",
        "included(0,1) included(2,1) disjoint(0,2)": "{1} would need a third place: "
        "its preset lies above those of {0} and {2}, which share no place",
        "included(0,1) included(2,1) no(implies(0,2))": "{1} would need a third place: "
        "its preset lies above those of {0} and {2}, which cannot be the same",
        "included(0,1) included(0,2) disjoint(1,2)": "the presets fork: "
        "{0}'s lies below those of both {1} and {2}, which share no place",
        "included(0,1) included(0,2) no(implies(1,2))": "the presets fork: "
        "{0}'s lies below those of both {1} and {2}, which cannot have the same preset",
    },
}
# What a rule takes for granted by its scope.
_PROMISES = {
    "comparable_presets": "In this class, of two labels that share a place, one takes no more than the other from any "
    "place: its preset is the smaller, or lies below the other's.",
    "blocks": "In this class, if one preset lies properly below another, the lower one is a single place, and the "
    "upper one has that place and one more.",
    "nested_postsets": "In this class, of two places with a common consumer, one has all the consumers of the other.",
    "equal_conflicts": "In this class two presets are equal or disjoint.",
    "no_conflicts": "In this class no two transitions share a place.",
    "plain": "No arc has a weight above 1.",
    "pure": "No label both takes from and puts on one place.",
}
_GLOSSARY = {
    "equivalent": "Labels are called equivalent if they are enabled in the same states.",
    "⇢": "A ⇢ edge leads from a self-loop to a label whose preset lies above its own or shares no place with it.",
}
# What the LTS shows. Conflicts come first in an argument, as their states often show the other relations too.
_OBSERVED = {"conflict": 0, "no_conflict": 0, "equivalent": 1, "stricter": 1, "independent": 1}
_OF_PRESETS = ("equal", "included", "disjoint", "overlap")
# Tracing every contradiction of a large alphabet would cost more than finding them.
_MOST_TRACED = 200
# These hold of the LTS as a whole, so no few states show them.
_GLOBAL = ("no_conflict", "equivalent", "dashed", "equal")


def argument_from(spec: Specification, derivation: Derivation) -> "RuleArgument | None":
    """A short derivation of a contradiction, if the rules alone reach one."""
    trace = min(contradictions(derivation), key=_effort, default=None)
    return None if trace is None else RuleArgument(spec, derivation, trace, Steps())


def steps_for_pair(spec: Specification, derivation: Derivation, a: int, b: int, ending: Step | None) -> Steps:
    """How the rules relate two labels, up to the step that settles their presets if there is one."""
    names, enabling = Names(spec.lts), spec.enabling
    if idle := [names.label(label) for label in (a, b) if not enabling.occurs[label]]:
        return Steps([f"No edge has the label {listed(idle, 'or')}, so no rule relates the two."])
    a, b = sorted((a, b))
    if enabling.implies[a, b] != enabling.implies[b, a]:
        related = ("stricter", a, b) if enabling.implies[a, b] else ("stricter", b, a)
    else:
        related = ("equivalent" if enabling.implies[a, b] else "independent", a, b)
    rivalry = ("conflict" if enabling.disables[a, b] or enabling.disables[b, a] else "no_conflict", a, b)
    trace = [Step("definition(5)", rivalry, ()), Step("definition(4)", related, ())]
    second_case = derivation.rules.get("case(2)")
    # The rules spell case 2 out only where a triangle needs it.
    if not ending and second_case and second_case.active and (related[0], rivalry[0]) == ("independent", "no_conflict"):
        ending = Step("case(2)", ("disjoint", a, b), (related,))
    if ending:
        trace += _ending_in(derivation, ending)
    steps = RuleArgument(spec, derivation, list({step.conclusion: step for step in trace}.values()), Steps()).steps
    if not ending:
        steps.add("No rule of this class settles how their presets relate, so that is left to the search.")
    return steps


def contradictions(derivation: Derivation) -> Iterator[list[Step]]:
    """The steps that lead to each way of ending in a contradiction."""
    endings = [s for s in derivation.steps if s.conclusion == "contradiction" and "contradiction" not in s.premises]
    for ending in sorted(endings, key=lambda step: len(step.premises))[:_MOST_TRACED]:
        yield _ending_in(derivation, ending)


def _ending_in(derivation: Derivation, ending: Step) -> list[Step]:
    return replace(derivation, first=derivation.first | {ending.conclusion: ending}).trace(ending.conclusion)


def _effort(trace: list[Step]) -> tuple[int, int]:
    kinds = Counter(step.conclusion[0] for step in trace if isinstance(step.conclusion, tuple))
    return sum(kinds[kind] for kind in _GLOBAL), len(trace) + kinds["independent"]


def _renumbered(term: Term, labels: list[int]) -> Term:
    if isinstance(term, tuple):
        return tuple(_renumbered(argument, labels) for argument in term)
    return labels.index(term) if isinstance(term, int) else term


class RuleArgument:
    """Adds its sentences to `steps`. `examples` has the examples that they cite."""

    def __init__(self, spec: Specification, derivation: Derivation, trace: list[Step], steps: Steps) -> None:
        self._spec, self._derivation, self._trace, self._names = spec, derivation, trace, Names(spec.lts)
        self.steps, self.examples = steps, RelationExamples(spec)
        self.rules = tuple(dict.fromkeys(step.rule for step in trace))
        facts = (fact for step in trace for fact in (step.conclusion, *step.premises))
        self.labels = sorted({label for fact in facts for label in numbers_in(fact) if 0 <= label < spec.label_count})
        self._numbers: dict[Term, int] = {}
        self._stated: set[str] = set()
        for step in sorted(trace, key=lambda step: _OBSERVED.get(name_of(step.conclusion), len(_OBSERVED))):
            self._numbers[step.conclusion] = steps.add(f"{self._sentence(step)} {self._citation(step.rule)}")

    def repeat_in(self, steps: Steps) -> None:
        RuleArgument(self._spec, self._derivation, self._trace, steps)

    @property
    def summary(self) -> str:
        last = self._trace[-1]
        rule, labels = self._derivation.rules.get(last.rule), [*dict.fromkeys(numbers_in(("", *last.premises)))]
        pattern = " ".join(term_text(normal_form(_renumbered(premise, labels))) for premise in last.premises)
        for scope in rule.scope if rule else ():
            if template := _SUMMARIES.get(scope, {}).get(pattern):
                return f"{template.format(*map(self._names.label, labels))} (rule {last.rule})"
        premises = [self._statement(premise) for premise in last.premises]
        if len(labels) == len(premises) == 2 and all(name_of(premise) in _OF_PRESETS for premise in last.premises):
            return f"the rules conclude both that {' and that '.join(premises)} (rule {last.rule})"
        return (
            f"{listed(premises)}, which the rule {last.rule} forbids"
            if premises
            else f"the rule {last.rule} leaves no net"
        )

    def _sentence(self, step: Step) -> str:
        if name_of(step.conclusion) in _OBSERVED and not step.premises:
            return f"{self._observation(step.conclusion)}."
        cited = [self._numbers[premise] for premise in step.premises if premise in self._numbers]
        grounds = [f"by {numbered(cited)}"] if cited else []
        grounds += [f"as {self._observation(premise)}" for premise in step.premises if premise not in self._numbers]
        since = f", {listed(grounds)}," if grounds else ""
        rule = self._derivation.rules.get(step.rule)
        opening = [*self._granted(rule), rule.sentence] if rule else []
        return " ".join(filter(None, (*opening, f"So{since} {self._statement(step.conclusion)}.")))

    def _granted(self, rule: Rule) -> list[str]:
        """What the rule's sentence takes for granted, and no step has said yet."""
        promises = (_PROMISES.get(scope, "") for scope in rule.scope)
        terms = (meaning for term, meaning in _GLOSSARY.items() if term in rule.sentence.lower())
        fresh = [fact for fact in (*promises, *terms, rule.note) if fact not in self._stated and fact != rule.sentence]
        self._stated.update(fresh, [rule.sentence])
        return fresh

    def _observation(self, fact: Term) -> str:
        """The statement, with the states that show it. A user's premise may be false, and then has none."""
        statement, enabling = self._statement(fact), self._spec.enabling
        if not all(0 <= label < self._spec.label_count for label in numbers_in(fact)):
            return statement
        match fact:
            case ("conflict", int(a), int(b)) if enabling.disables[a, b] or enabling.disables[b, a]:
                return f"{statement}: {self._disabling((a, b), (b, a))}"
            case ("disables", int(a), int(b)) if enabling.disables[a, b]:
                return f"{statement} ({self._disabling((a, b))})"
            case ("independent", int(a), int(b)) if self._occurs_without(a, b) and self._occurs_without(b, a):
                return f"{statement}: {self._alone(a, b)}, and {self._alone(b, a)}"
            case ("stricter", int(a), int(b)) if self._occurs_without(b, a):
                return f"{statement}, and {self._alone(b, a)}"
            case ("no", ("implies", int(a), int(b))) if a != b:
                return self._alone(a, b) if self._occurs_without(a, b) else self._statement(("no", ("occurs", a)))
            case ("self_loop", int(a)) if enabling.self_loop[a]:
                proviso = f" {IF_BOUNDED}" * has_folded_edges(self._spec)
                return f"{statement}{proviso} ({self._names.edge(self.examples.edge_of(a, looping=True))})"
            case ("occurs", int(a)) if enabling.occurs[a]:
                return f"{statement} ({self._names.edge(self.examples.edge_of(a, looping=False))})"
        return statement

    def _disabling(self, *pairs: tuple[int, int]) -> str:
        names, (edge, other) = self._names, self.examples.conflict(*pairs)
        before = names.state(int(self._spec.lts.source[edge]))
        return f"state {before} enables both, and {names.edge(edge)} disables {names.label(other)}"

    def _occurs_without(self, a: int, b: int) -> bool:
        return a != b and self._spec.enabling.occurs[a] and not self._spec.enabling.implies[a, b]

    def _alone(self, enabled: int, disabled: int) -> str:
        names, state = self._names, self.examples.alone(enabled, disabled)
        return f"state {names.state(state)} enables {names.label(enabled)} but not {names.label(disabled)}"

    def _statement(self, fact: Term, templates: Mapping[str, str] = STATEMENTS) -> str:
        match fact:
            case "contradiction":
                return f"no {'bounded ' * has_folded_edges(self._spec)}net of the class exists"
            case ("no", (str(name), *_) as denied) if name in DENIALS:
                return self._statement(denied, DENIALS)
            case (name, *terms):
                known = range(self._spec.label_count)
                words = [self._names.label(t) if isinstance(t, int) and t in known else term_text(t) for t in terms]
                template = templates.get(name_of(fact), "")
                fits = template and len(words) == 1 + ("{1}" in template)
                return template.format(*words) if fits else f"{name}({', '.join(words)})"
        return term_text(fact)

    def _citation(self, rule: str) -> str:
        source = self._derivation.rules[rule].source if rule in self._derivation.rules else ""
        if source.lower().replace(" ", "(") + ")" == rule:
            return f"[{source}]"
        return f"[{source}; rule {rule}]" if source else f"[rule {rule}]"
