"""A misfit in words: the problems, which places they need, and why these do not fit together."""

from itertools import count, islice

from pyasp_bridge.explanation.witnesses.cases import case_tree
from pyasp_bridge.explanation.witnesses.forced_arcs import ForcedArcs
from pyasp_bridge.explanation.witnesses.violations import unavoidable
from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Disabled, Problem
from pyasp_bridge.solvers.terms import Term, arguments_of, name_of, numbers_in
from pyasp_bridge.synthesis.question import Misfit, Question
from pyasp_bridge.synthesis.weighted_choice import as_planned
from pyasp_bridge.theory.derivation import Derivation, Rule, Step

from .case_argument import CaseArgument
from .phrases import Names, Steps, demands_of, listed, misfit_summary, nets_of, numbered, with_violation
from .rule_argument import contradictions
from .token_argument import ArcReasons

_MOST_LISTED = 6

_STATEMENTS = {
    "feeds": "{a} takes tokens from {P}",
    "spares": "{a} takes nothing from {P}",
    "fills": "{a} puts tokens on {P}",
    "favours": "{a} takes more from {P} than {b} does",
    "apart": "{P} and {Q} cannot be the same place",
    "lighter": "{a}'s preset lies properly below {b}'s",
    "inside": "whatever takes from {P} also takes from {Q}",
}
# The arguments of each kind of fact: capitals are places.
_ROLES = {"favours": "Pab", "apart": "PQ", "lighter": "ab", "inside": "PQ"}


class PlaceArgument:
    def __init__(self, part: Part, steps: Steps) -> None:
        self._part, self._steps = part, steps
        self._names, self._reasons = Names(part.lts), ArcReasons(part)
        taken = {*part.lts.states, *part.lts.labels}
        self._places = list(islice((f"p{n}" for n in count(1) if f"p{n}" not in taken), len(part.problems)))
        self._nets = nets_of(part.target)
        self._numbers: dict[Term, list[int]] = {}
        self._opening = 0

    def argue(self, question: Question, misfit: Misfit) -> str:
        """Add the steps, and return the summary. The question is that of the part."""
        part, steps = self._part, self._steps
        self._opening = steps.add(self._needs())
        is_short = len(part.problems) * len(part.lts.source) <= part.run.tuned(Explaining).most_probed
        found = unavoidable(question, misfit.problems) if part.target.is_custom or not part.problems else None
        forced = ForcedArcs(part)
        if is_short and (derivation := forced.clash()):
            summary = self._by_derivation(forced, derivation)
        else:
            summary = misfit_summary(part.lts, part.problems)
            cases = CaseArgument(part, steps, self._places, demands_of(part.target, found, self._names))
            if misfit.is_chain:
                cases.by_chain(misfit.cuts)
            elif is_short and (tree := case_tree(as_planned(question), misfit, part.problems)):
                cases.by_cases(tree)
            else:
                cases.by_search(misfit.cuts)
        if notation := self._reasons.facts.notation(" ".join(steps[self._opening :])):
            steps[self._opening - 1] += f' Below, "it" is the place in question. {notation}'
        return with_violation(summary, found, self._names)

    def _needs(self) -> str:
        problems, is_plain = self._part.problems, self._part.target.is_plain
        if not problems:
            return "The net needs the places that its class demands."
        needs = (
            f"a place {place} that {self._names.task(p, 's')}" for place, p in zip(self._places, problems, strict=True)
        )
        sentences = [f"{'A bounded' if self._part.folded else 'The'} net needs {listed(needs, most=_MOST_LISTED)}."]
        if any(isinstance(problem, Disabled) for problem in problems):
            there = "is empty in that state, the net being plain," if is_plain else "has too few for it in that state,"
            sentences.append(
                f"A place that disables a label gives it tokens, {there} and holds more wherever it fires."
            )
        return " ".join(sentences)

    def _by_derivation(self, forced: ForcedArcs, derivation: Derivation) -> str:
        rules = derivation.rules
        traces = sorted(contradictions(derivation), key=lambda trace: sum(step.rule != "arcs" for step in trace))
        # A fork is a shape that readers know, so it is worth a step or two more, unless it rests on an absurdity.
        forks = (trace for trace in traces if trace[-1].rule == "fork" and not _is_absurd(trace))
        trace = next(forks, traces[0])
        direct = [step for step in trace if step.rule == "region" and not step.premises]
        direct.sort(key=lambda step: (name_of(step.conclusion) == "apart", numbers_in(step.conclusion)[:1]))
        for step in direct + trace:
            if step.conclusion not in self._numbers:
                cited = [number for premise in step.premises for number in self._numbers[premise]]
                self._numbers[step.conclusion] = self._told(step, rules.get(step.rule), cited, forced)
        headed = (step for step in reversed(trace) if step.rule in rules and rules[step.rule].summary)
        named = (self._filled(rules[step.rule].summary, step) for step in headed)
        return next(named, None) or misfit_summary(self._part.lts, self._part.problems)

    def _told(self, step: Step, rule: Rule | None, cited: list[int], forced: ForcedArcs) -> list[int]:
        """The steps that state the conclusion. None is added for what needs no words."""
        by = f"By {numbered(cited)}, " if cited else ""
        if step.rule == "arcs":
            return cited
        if step.rule != "region":
            return [self._steps.add(f"{by}{self._filled(rule.sentence if rule else '{conclusion}', step)}.")]
        refutation = forced.grounds[step.conclusion][0]
        if refutation is None:
            return [self._opening]
        if step.conclusion == "contradiction":
            tasks = [self._names.task(c) for c in sorted(refutation.blamed) if isinstance(c, Problem)]
            claim = f"no place is left that can {listed(tasks)}"
        else:
            claim = self._statement(step.conclusion)
        return [self._steps.add(f"{by}{claim}. {self._reasons.against(refutation)}")]

    def _statement(self, fact: Term) -> str:
        return _STATEMENTS[name_of(fact)].format(**self._arguments(fact))

    def _filled(self, template: str, step: Step) -> str:
        conclusion = self._statement(step.conclusion) if step.conclusion != "contradiction" else ""
        return template.format(*map(self._arguments, step.premises), conclusion=conclusion, nets=self._nets)

    def _arguments(self, fact: Term) -> dict[str, str]:
        roles = dict(zip(_ROLES.get(name_of(fact), "Pa"), numbers_in(fact), strict=True))
        words = {role: self._places[n] if role.isupper() else self._names.label(n) for role, n in roles.items()}
        return words | ({"task": self._names.task(self._part.problems[roles["P"]], "s")} if "P" in roles else {})


def _is_absurd(trace: list[Step]) -> bool:
    facts = {step.conclusion for step in trace}
    return any(("spares", *arguments_of(fact)) in facts for fact in facts if name_of(fact) == "feeds")
