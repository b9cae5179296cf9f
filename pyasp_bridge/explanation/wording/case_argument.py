"""A misfit in words where no single shape of clash is forced: the limits on each place, and then case by case."""

from collections.abc import Iterator, Sequence

from pyasp_bridge.explanation.witnesses.cases import CaseSplit, Feature, Forbidden, feature_of
from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.regions.conditions import Ample, AtMost, Closing, Condition, Disabled, Light, NotConsumes, Problem
from pyasp_bridge.regions.finder import Refutation
from pyasp_bridge.regions.rivals import enabled_together
from pyasp_bridge.solvers.terms import name_of, numbers_in
from pyasp_bridge.theory.class_traits import judges_each_place

from .phrases import Names, Steps, listed, nets_of, numbered
from .token_argument import ArcReasons

# What a place does that lacks the property, and that has it.
_PROPERTIES = {
    "consumes": ("gives nothing to {0}", "gives tokens to {0}"),
    "produces": ("gets nothing from {0}", "gets tokens from {0}"),
    "exceeds": ("gives {0} no more than {1}", "gives {0} more than {1}"),
    "too_few": ("always has enough for both {0} and {1}", "has too few for both {0} and {1} where both are enabled"),
    "heavy": ("has no arc heavier than 1", "has an arc heavier than 1"),
    "same": ("is not {0}", "is the same place as {0}"),
}
_INFINITIVES = {"gives": "give", "gets": "get", "has": "have"}

Known = dict[Feature, list[int]]
"""The steps that state each feature."""


class CaseArgument:
    """`rule` is the clause that says what the class demands."""

    def __init__(self, part: Part, steps: Steps, places: list[str], rule: str) -> None:
        self._part, self._steps, self._places, self._rule = part, steps, places, rule
        self._names, self._reasons = Names(part.lts), ArcReasons(part)
        self._numbers: dict[int, int] = {}

    def by_cases(self, tree: Forbidden | CaseSplit) -> None:
        self._state(list({id(cut): cut for cut in _cuts_in(tree)}.values()))
        if self._follow(tree, {}, ""):
            self._steps.add("Every case fails, so there is no such net.")

    def by_search(self, cuts: Sequence[Refutation]) -> None:
        self._state(cuts)
        ending = "The cases that the steps above leave open are too many to list; a search finds that each breaks that"
        self._steps.add(f"But {self._rule}. {ending}.")

    def by_chain(self, cuts: Sequence[Refutation]) -> None:
        """The argument of search/chain.lp. There may be more places than the first step names."""
        lts, names, steps = self._part.lts, self._names, self._steps
        self._state(cuts)
        blamed = sorted(condition for cut in cuts for condition in cut.blamed)
        problems = [condition for condition in blamed if isinstance(condition, Disabled)]
        left = {condition.label for condition in blamed if isinstance(condition, NotConsumes)}
        barred, spared = listed(map(names.label, sorted(left)), "or"), []
        for problem in problems:
            if enabled := sorted(left.intersection(lts.label[lts.source == problem.state].tolist())):
                left.difference_update(enabled)
                labels = listed(map(names.label, enabled), "or")
                spared.append(f"the one for state {names.state(problem.state)} gives nothing to {labels}")
        stated = numbered([self._numbers[id(cut)] for cut in cuts])
        empty = steps.add(
            f"Each place of {stated} is empty in its state, and so gives nothing to a label that is enabled there: "
            f"{'; '.join(spared)}."
        )
        narrowest = steps.add(
            f"{names.label(problems[0].label)} takes from all these places, so in {nets_of(self._part.target)} their "
            "postsets are nested. The narrowest has no consumer that another lacks. "
            f"By {numbered([empty])}, it gives nothing to {barred}."
        )
        steps.add(f"Whichever place is the narrowest, {numbered([narrowest])} contradicts one of {stated}.")

    def _state(self, cuts: Sequence[Refutation]) -> None:
        for cut in sorted(cuts, key=lambda cut: (sorted(cut.blamed & set(self._part.problems)), len(cut.blamed))):
            self._numbers[id(cut)] = self._steps.add(f"{self._cut(sorted(cut.blamed))}. {self._reasons.against(cut)}")

    def _follow(self, node: Forbidden | CaseSplit, known: Known, case: str) -> bool:
        """Add the steps that end a case such as "2.1". Return whether it had to be split."""
        ending = f" So case {case} fails." if case else ""
        if isinstance(node, Forbidden):
            self._steps.add(self._forbidden(node, known) + ending)
            return False
        cited = [self._numbers[id(node.cut)], *(number for feature in node.premises for number in known[feature])]
        by, options = f"By {numbered(cited)}", [feature for feature, _ in node.cases]
        if not options:
            self._steps.add(f"{by}, there is no such place as {self._places[node.place]}.{ending}")
            return False
        if len(options) == 1:
            said = [self._steps.add(f"{by}, {self._features(options)}.")] if node.premises else cited
            return self._follow(node.cases[0][1], known | {options[0]: said}, case)
        self._steps.add(f"{by}, {self._features(options, 'or')}.")
        for number, (feature, inner) in enumerate(node.cases, 1):
            subcase = f"{case}.{number}" if case else str(number)
            said = [self._steps.add(f"Case {subcase}: {self._features([feature])}.")]
            self._follow(inner, known | {feature: said}, subcase)
        return True

    def _forbidden(self, node: Forbidden, known: Known) -> str:
        features, target = sorted(node.uses), self._part.target
        cited = [number for feature in features for number in known[feature]]
        # That a place gives to the label which it disables goes into the reasoning without being supposed.
        problems = enumerate(self._part.problems)
        given = [Feature(n, ("consumes", p.label), True) for n, p in problems if isinstance(p, Disabled)]
        if judges_each_place(target) and features:
            given = [feature for feature in given if feature.place == features[0].place]
        facts = sorted({*features, *given})
        sentences = [f"By {numbered([1, *cited])}, {self._features(facts)}."] if facts else []
        if target.reads("enabled_together"):
            sentences += self._together()
        if node.cuts:
            sentences.append(f"Every place obeys {numbered([self._numbers[id(cut)] for cut in node.cuts])}.")
        if node.cuts or target.has("producer_and_consumer"):
            labels = [*map(self._names.label, range(self._part.spec.label_count))]
            sentences.append(f"The only {'labels are' if len(labels) > 1 else 'label is'} {listed(labels)}.")
        return " ".join((*sentences, f"But {self._rule}."))

    def _together(self) -> Iterator[str]:
        for pair, shown in enabled_together(self._part.spec).items():
            state = self._names.state(int(self._part.lts.source[shown.edge]))
            yield f"State {state} enables both {listed(map(self._names.label, pair))}."

    def _features(self, features: Sequence[Feature], last: str = "and") -> str:
        by_place: dict[int, list[str]] = {}
        for place, what, holds in features:
            name = self._places.__getitem__ if name_of(what) == "same" else self._names.label
            by_place.setdefault(place, []).append(
                _PROPERTIES[name_of(what)][holds].format(*map(name, numbers_in(what)))
            )
        joint = "; " if last == "and" else f", {last} "
        return joint.join(f"{self._places[place]} {listed(said, last)}" for place, said in by_place.items())

    def _cut(self, blamed: list[Condition]) -> str:
        tasks = [condition for condition in blamed if isinstance(condition, Problem)]
        arcs = [condition for condition in blamed if not isinstance(condition, Problem)]
        if not arcs:
            return f"No one place can {listed(map(self._names.task, tasks), 'and also')}"
        demanded = [arc for arc in arcs if isinstance(arc, Closing | AtMost | Ample | Light)] or arcs[-1:]
        given = [self._names.task(task, "s") for task in tasks]
        given += [self._condition(arc, False) for arc in arcs if arc not in demanded]
        subject = f"A place that {listed(given)}" if given else "Every place"
        if len(demanded) > 1 and all(isinstance(arc, NotConsumes) for arc in demanded):
            takers = (self._names.label(arc.arguments[0]) for arc in demanded)
            return f"{subject} must give tokens to {listed(takers, 'or')}"
        return f"{subject} must {listed((self._condition(arc, True) for arc in demanded), 'or')}"

    def _condition(self, arc: Condition, negated: bool) -> str:
        """What a place does that meets it or, if `negated`, must do that does not."""
        lts, names = self._part.lts, self._names
        _, what, holds = feature_of(0, arc, lts)
        labels = [*map(names.label, numbers_in(what))]
        said = _PROPERTIES[name_of(what)][holds != negated].format(*labels)
        if isinstance(arc, Ample):
            state = names.state(int(lts.source[arc.edge]))
            said = f"has {'too few' if negated else 'enough'} for both {listed(labels)} in {state}"
        verb, rest = said.split(" ", 1)
        return f"{_INFINITIVES[verb] if negated else verb} {rest}"


def _cuts_in(node: Forbidden | CaseSplit) -> Iterator[Refutation]:
    if isinstance(node, Forbidden):
        yield from node.cuts
    else:
        yield node.cut
        yield from (cut for _, inner in node.cases for cut in _cuts_in(inner))
