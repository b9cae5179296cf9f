"""A misfit in words: the problems, which places they need, and why these do not fit together."""

from itertools import count, islice

from pyasp_bridge.explanation.witnesses.cases import case_tree
from pyasp_bridge.explanation.witnesses.forced_arcs import ForcedArcs
from pyasp_bridge.explanation.witnesses.violations import unavoidable
from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.regions.conditions import (
    Disabled,
    Problem,
)
from pyasp_bridge.solvers.terms import Term, arguments_of, name_of, numbers_in
from pyasp_bridge.synthesis.question import Misfit, Question
from pyasp_bridge.synthesis.weighted_choice import as_planned
from pyasp_bridge.theory.derivation import Derivation, Step

from .arc_reasons import ArcReasons
from .case_argument import CaseArgument
from .class_words import demands_of, nets_of, with_violation
from .phrases import Names, Steps, listed, misfit_summary, numbered
from .rule_argument import contradictions

# Every arc of every place is probed, so this is for witnesses of a size that a person would read.
_MOST_PROBED = 200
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
# For each rule of clashes.lp a sentence, and for a contradiction a summary. {0[a]} is argument a of premise 0.
_SENTENCES = {
    "unlike": "{conclusion}, as {0[a]} takes from only one of them",
    "both": "{0[a]} must take from {0[P]} and must not, so there is no such place",
    "wide_block": "{0[a]}, {1[a]} and {3[a]} are linked by shared places. In {nets} linked transitions have the same "
    "preset, unless there are just two of them, which makes an N. So {conclusion}",
    "consumers": "{0[P]} has two consumers, {0[a]} and {1[a]}. But in {nets} a place has one consumer at most",
    "producers": "{0[P]} has two producers, {0[a]} and {1[a]}. But in {nets} a place has one producer at most",
    "unequal": "{0[a]} and {1[a]} share {0[P]}, yet {0[a]} takes more from {2[P]}. "
    "But in {nets} transitions that share a place take the same from every place",
    "equal": "{0[a]} and {1[a]} share {0[P]}, and in {nets} transitions that share a place take the same from every "
    "place. So {conclusion}, as {0[a]} does",
    "comparable": "{0[a]} and {1[a]} share {0[P]}, so in {nets} one's preset lies below the other's: "
    "that one takes no more from any place. As {0[a]} takes more from {2[P]}, {conclusion}",
    "incomparable": "{0[a]} and {1[a]} share {0[P]}, so in {nets} one of them takes at least as much "
    "from every place as the other. But {0[a]} takes more from {2[P]}, and {1[a]} more from {3[P]}",
    "fork": "the presets fork: {0[b]} and {1[b]} share every place of {0[a]}, so in {nets} one's preset lies below "
    "the other's. But {0[b]} takes more from {2[P]}, and {1[b]} more from {3[P]}",
    "nested": "{0[a]} takes from both {0[P]} and {1[P]}, so in {nets} their postsets are nested. "
    "As {2[a]} takes from {0[P]} alone, {conclusion}",
    "crossing": "{0[a]} takes from both {0[P]} and {1[P]}, so in {nets} their postsets are nested. "
    "But {2[a]} takes from {0[P]} alone, and {4[a]} from {1[P]} alone",
    "linked": "{1[a]} takes from both {0[P]} and {2[P]}, so in {nets} one of these has all consumers of the other, "
    "and gives to both {0[a]} and {2[a]}. Of two such labels, one must take at least as much from every place as the "
    "other. But {0[a]} takes more from {4[P]}, and {2[a]} more from {5[P]}",
    "third_preset": "{0[a]}, {0[b]} and {1[b]} have three different presets with a place in common. "
    "But in {nets} transitions that are linked by shared places have two presets at most",
    "third_place": "{0[a]} and {0[b]} share a place but not their preset. That makes an asymmetric block, which in "
    "{nets} has just two places. "
    "But {0[b]} would need a third place, since it takes from {1[P]}, {2[P]} and {3[P]}",
    "second_place": "{0[a]} takes from both {1[P]} and {2[P]}, and {0[b]} from these and more. "
    "So {0[b]} would need a third place, but in {nets} transitions that share a place and differ in their presets "
    "have just two places",
    "two_guests": "{0[a]} and {1[a]} both lie below {0[b]}. In {nets} all lower labels of such a block have the "
    "same preset. But {0[a]} takes from {2[P]} and {1[a]} does not",
    "wider_than_n": "{0[a]} and {0[b]} share a place but not their preset. That makes an asymmetric block, and "
    "{2[a]} joins it through {1[P]}. "
    "But in {nets} such a block is an N, with just two transitions",
    "shared_choice": "{0[a]} and {1[a]} both take from {0[P]} and from {2[P]}. "
    "But in {nets} two places have one consumer in common at most",
}
_SUMMARIES = {
    "consumers": "a place that {0[task]} would have two consumers, {0[a]} and {1[a]}",
    "producers": "a place that {0[task]} would have two producers, {0[a]} and {1[a]}",
    "unequal": "{0[a]} and {1[a]} must share a place, yet cannot have the same preset",
    "incomparable": "{0[a]} and {1[a]} must share a place, yet neither's preset can lie below the other's",
    "fork": "the presets fork: {0[a]}'s lies below those of both {0[b]} and {1[b]}, which are not comparable",
    "linked": "{0[a]} and {2[a]} must share a place, yet neither's preset can lie below the other's",
    "third_preset": "{0[a]}, {0[b]} and {1[b]} would form a block with three different presets",
    "crossing": "two places of {0[a]} would cross: {2[a]} takes only from one, and {4[a]} only from the other",
    "third_place": "{0[b]} would need a third place, but its asymmetric block with {0[a]} allows only two",
    "second_place": "{0[b]} would need a third place, but its asymmetric block with {0[a]} allows only two",
    "two_guests": "{0[a]} and {1[a]} both lie below {0[b]} in an asymmetric block, yet cannot have the same preset",
    "wide_block": "{0[a]}, {1[a]} and {3[a]} lie in a block too wide for an N, yet cannot have the same preset",
    "wider_than_n": "{0[a]}, {0[b]} and {2[a]} would form an asymmetric block that is wider than an N",
    "shared_choice": "{0[a]} and {1[a]} would have to share two places",
}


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
        is_short = len(part.problems) * len(part.lts.source) <= _MOST_PROBED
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
        sentences = [f"The net needs {listed(needs, most=_MOST_LISTED)}."]
        if any(isinstance(problem, Disabled) for problem in problems):
            there = "is empty in that state, the net being plain," if is_plain else "has too few for it in that state,"
            sentences.append(
                f"A place that disables a label gives it tokens, {there} and holds more wherever it fires."
            )
        return " ".join(sentences)

    def _by_derivation(self, forced: ForcedArcs, derivation: Derivation) -> str:
        traces = sorted(contradictions(derivation), key=lambda trace: sum(step.rule != "arcs" for step in trace))
        # A fork is a shape that readers know, so it is worth a step or two more, unless it rests on an absurdity.
        forks = (trace for trace in traces if trace[-1].rule == "fork" and not _is_absurd(trace))
        trace = next(forks, traces[0])
        direct = [step for step in trace if step.rule == "region" and not step.premises]
        for step in (
            sorted(direct, key=lambda step: (name_of(step.conclusion) == "apart", numbers_in(step.conclusion)[:1]))
            + trace
        ):
            if step.conclusion not in self._numbers:
                cited = [number for premise in step.premises for number in self._numbers[premise]]
                self._numbers[step.conclusion] = self._told(step, cited, forced)
        named = (self._filled(_SUMMARIES[step.rule], step) for step in reversed(trace) if step.rule in _SUMMARIES)
        return next(named, None) or misfit_summary(self._part.lts, self._part.problems)

    def _told(self, step: Step, cited: list[int], forced: ForcedArcs) -> list[int]:
        """The steps that state the conclusion. None is added for what needs no words."""
        by = f"By {numbered(cited)}, " if cited else ""
        if step.rule == "arcs":
            return cited
        if step.rule != "region":
            return [self._steps.add(f"{by}{self._filled(_SENTENCES.get(step.rule, '{conclusion}'), step)}.")]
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
