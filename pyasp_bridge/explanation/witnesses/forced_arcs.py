"""What all regions for a problem have in common, and where asp/explain/clashes.lp takes it from there."""

from collections.abc import Iterator
from itertools import combinations, permutations

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import WIDEST_CLASS, Target
from pyasp_bridge.regions.conditions import AtMost, Condition, Consumes, Disabled, NotConsumes, NotProduces
from pyasp_bridge.regions.finder import Refutation, RegionFinder, Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.derivation import Derivation, derive_from
from pyasp_bridge.theory.selection import DEFINITIONS_ONLY, Theory

from .witness import Part

_THEORY = Theory(DEFINITIONS_ONLY.without, (asp_file("explain/clashes.lp"),))


class ForcedArcs:
    """Place n solves problem n of the part."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._finder = RegionFinder(part.spec, part.target, part.run)
        self._regions: dict[Condition, list[Region]] = {problem: [] for problem in part.problems}
        self.grounds: dict[Term, tuple[Refutation | None, tuple[Term, ...]]] = {}
        """For each fact about regions, the refutation of its opposite, and the derived facts that this uses."""

    def clash(self) -> Derivation | None:
        """A derivation that ends in a contradiction, if one can be had without a case distinction."""
        target = self._part.target
        derived: list[Term] = []
        while True:
            known = len(self.grounds)
            self._probe(derived)
            if len(self.grounds) == known:
                return None
            facts: list[Term] = [
                ("because", "region", fact, ("", *premises)) for fact, (_, premises) in self.grounds.items()
            ]
            facts += [("nets_have", name) for name in (*sorted(target.properties), *["plain"] * target.is_plain)]
            facts += _THEORY.facts(self._part.spec, Target(WIDEST_CLASS))
            derivation = derive_from(facts, Target(WIDEST_CLASS), _THEORY, self._part.run)
            if "contradiction" in derivation.first:
                return derivation
            derived = [fact for fact, step in derivation.first.items() if step.rule != "region"]

    def _probe(self, derived: list[Term]) -> None:
        problems = self._part.problems
        givens = [dict(_demands(place, derived)) for place in range(len(problems))]
        for place, (problem, given) in enumerate(zip(problems, givens, strict=True)):
            if isinstance(problem, Disabled):
                self.grounds.setdefault(("feeds", place, problem.label), (None, ()))
            self._try("contradiction", (problem,), given)
            for fact, opposite in self._possible_facts(place):
                if fact not in derived:
                    self._try(fact, (problem, opposite), given)
        for first, second in combinations(range(len(problems)) if self._part.target.has("blocks") else (), 2):
            if not self._differ_in_arcs(first, second) and not self._differ_in_arcs(second, first):
                both = problems[first], problems[second]
                self._try(("apart", first, second), both, givens[first] | givens[second])

    def _differ_in_arcs(self, place: int, other: int) -> bool:
        labels = range(self._part.spec.label_count)
        return any({("feeds", place, label), ("spares", other, label)} <= self.grounds.keys() for label in labels)

    def _possible_facts(self, place: int) -> Iterator[tuple[Term, Condition]]:
        labels = range(self._part.spec.label_count)
        for label in labels:
            yield ("feeds", place, label), NotConsumes(label)
            yield ("spares", place, label), Consumes(label)
            if self._part.target.has("no_merges"):
                yield ("fills", place, label), NotProduces(label)
        for a, b in permutations(labels if not self._part.target.is_plain else (), 2):
            if ("feeds", place, a) in self.grounds and ("spares", place, b) not in self.grounds:
                yield ("favours", place, a, b), AtMost(a, b)

    def _try(self, fact: Term, opposite: tuple[Condition, ...], given: dict[Condition, Term]) -> None:
        request, regions = Request((*opposite, *given)), self._regions[opposite[0]]
        if fact in self.grounds or "contradiction" in self.grounds:
            return
        if any(self._finder.accepts(region, request) for region in regions):
            return
        outcome = self._finder.find(request)
        if isinstance(outcome, Region):
            regions.append(outcome)
        else:
            outcome = self._finder.shrink(outcome) if given else outcome
            self.grounds[fact] = outcome, tuple(given[c] for c in sorted(outcome.blamed) if c not in opposite)


def _demands(place: int, derived: list[Term]) -> Iterator[tuple[Condition, Term]]:
    """The conditions that derived facts put on one place."""
    for fact in derived:
        match fact:
            case ("lighter", int(a), int(b)):
                yield AtMost(a, b), fact
            case ("feeds", at, int(label)) if at == place:
                yield Consumes(label), fact
            case ("spares", at, int(label)) if at == place:
                yield NotConsumes(label), fact
