"""Choose the arcs of the places for the hard problems, with asp/search/places.lp, and learn from failed regions."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import permutations

from ..asp_files import asp_file
from ..solvers.asp import Answer, Core, Program, Term
from ..solvers.asp_sources import sources_from
from ..solvers.conditions import Condition, Region
from ..solvers.regions import Refutation, RegionFinder, Request
from .question import Conflict, Question
from .theory import class_files

SEARCH_FILES = ("nets/restrictions.lp", "search/places.lp", "search/dashed.lp", "search/blocks.lp")
_ARC_CONDITIONS = ("consumes", "not_consumes", "produces", "not_produces", "at_most")


@dataclass(frozen=True)
class Plan:
    """Regions that fit together and solve the hard problems, and the preset relations that go with them."""

    regions: list[Region]
    relations: list[Term]


class Planner:
    def __init__(self, question: Question, finder: RegionFinder) -> None:
        self._question, self._finder = question, finder
        self._cuts: list[Refutation] = []
        self._producers_matter = any("produces" in source.code for source in sources_from(question.target.class_file))

    def plan(self, hard: list[Condition]) -> Plan | Conflict:
        program = self._program(hard)
        self._teach(program, range(len(self._cuts)))
        while True:
            self._question.stats["preset searches"] += 1
            answer = program.solve(("learned", number) for number in range(len(self._cuts)))
            if isinstance(answer, Core):
                return Conflict(tuple(hard), tuple(self._cuts[number] for _, number in sorted(answer.assumptions)))
            outcomes = [self._finder.find(request) for request in self._requests(answer)]
            failures = [outcome for outcome in outcomes if isinstance(outcome, Refutation)]
            if not failures:
                relations = [
                    (name, *pair) for name in ("equal", "included", "disjoint") for pair in answer.arguments(name)
                ]
                return Plan([outcome for outcome in outcomes if isinstance(outcome, Region)], sorted(relations))
            known = len(self._cuts)
            self._cuts += map(self._finder.shrink, failures)
            self._question.stats["cuts learned"] += len(failures)
            self._teach(program, range(known, len(self._cuts)))

    def _program(self, hard: list[Condition]) -> Program:
        question = self._question
        facts = [*question.theory.facts(question.spec, question.target), *question.restriction_facts()]
        facts += [("hard", problem) for problem in hard]
        if question.is_restricted:
            facts.append(("switched_off", "without_loss"))
        if question.place_limit is not None:
            facts.append(("place_limit", question.place_limit))
        if self._producers_matter:
            facts.append("producers_matter")
        # A part yields no relations, so parsing the rules would be most of the work and all in vain.
        idle = not (question.spec.is_whole or question.target.is_custom or question.theory.rule_files)
        theory = class_files(question.target) if idle else question.theory.files(question.target)
        files = [*theory, *map(asp_file, SEARCH_FILES)]
        return Program(files, facts, question.deadline, options=["--heuristic=Domain", *question.theory.options])

    def _teach(self, program: Program, numbers: Iterable[int]) -> None:
        if parts := [("cut", number) for number in numbers]:
            facts = [
                ("in_cut", number, condition if condition[0] in _ARC_CONDITIONS else ("problem", condition))
                for _, number in parts
                for condition in sorted(self._cuts[number].blamed)
            ]
            program.ground(parts, facts)

    def _requests(self, answer: Answer) -> Iterable[Request]:
        problems, consumers, producers = (_by_place(answer, name) for name in ("solves", "consumes", "produces"))
        outweighs = set(answer.arguments("outweighs"))
        for place in sorted(problems):
            if not self._question.arcs_matter:
                yield Request(tuple(problems[place]))
                continue
            conditions = [*problems[place], *(("consumes", label) for label in consumers[place])]
            if self._producers_matter:
                conditions += [
                    ("produces" if label in producers[place] else "not_produces", label)
                    for label in range(self._question.spec.label_count)
                ]
            if not self._question.target.is_plain:
                pairs = permutations(consumers[place], 2)
                conditions += [("at_most", a, b) for a, b in pairs if (place, a, b) not in outweighs]
            yield Request(tuple(conditions), frozenset(consumers[place]))


def _by_place(answer: Answer, name: str) -> dict[Term, list[Term]]:
    grouped = defaultdict(list)
    for place, item in sorted(answer.arguments(name)):
        grouped[place].append(item)
    return grouped
