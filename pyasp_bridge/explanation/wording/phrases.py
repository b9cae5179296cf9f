"""States, labels, walks, problems and classes in words, with the user's own names."""

import os
from collections.abc import Container, Iterable, Sequence
from typing import TYPE_CHECKING

from pyasp_bridge.explanation.witnesses.witness import Walk
from pyasp_bridge.models.asp_files import ASP_FOLDER
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Disabled, Problem

if TYPE_CHECKING:
    from pyasp_bridge.explanation.witnesses.violations import Unavoidable

_LONGEST_WALK = 8
_MOST_STATES = 5
IF_BOUNDED = "in a bounded net"
STATEMENTS = {
    "conflict": "{0} and {1} are in conflict",
    "no_conflict": "{0} and {1} never disable each other",
    "independent": "{0} and {1} are each enabled without the other",
    "equivalent": "{0} and {1} are enabled in the same states",
    "stricter": "{1} is enabled wherever {0} is",
    "equal": "{0} and {1} have the same preset",
    "included": "{0}'s preset lies properly below {1}'s",
    "disjoint": "{0} and {1} share no place",
    "dashed": "{0}'s preset lies properly below {1}'s or shares no place with it",
    "overlap": "{0} and {1} share a place",
    "self_loop": "{0} is a self-loop",
    "implies": "{1} is enabled wherever {0} is",
    "disables": "{0} can disable {1}",
    "occurs": "{0} occurs",
}
# For the premise no(Fact).
DENIALS = {
    "self_loop": "{0} is no self-loop",
    "implies": "{0} is enabled somewhere without {1}",
    "disables": "{0} never disables {1}",
    "occurs": "no edge has the label {0}",
}


def name(text: str) -> str:
    """As typed. Quotes show where a name with blanks ends, and escapes keep control characters off the terminal."""
    if not text.isprintable():
        return repr(text)
    return f"'{text}'" if not text or " " in text else text


def listed(items: Iterable[object], last: str = "and", most: int | None = None) -> str:
    words = [str(item) for item in items]
    if most is not None and len(words) > most + 1:
        words[most:] = [f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def numbered(steps: Sequence[int]) -> str:
    ordered = sorted(set(steps))
    if len(ordered) > 2 and ordered[-1] - ordered[0] < len(ordered):
        return f"steps {ordered[0]} to {ordered[-1]}"
    return f"step{'s' * (len(ordered) > 1)} {listed(ordered)}"


def kind_of_place(target: Target) -> str:
    """Such as "place" or "plain safe place"."""
    return " ".join((*target.without_class.side_conditions, "place"))


def for_bounded_nets(summary: str) -> str:
    return f"{IF_BOUNDED}, {summary}"


class Steps(list[str]):
    def add(self, sentence: str) -> int:
        """The number by which later steps refer to this one."""
        self.append(sentence)
        return len(self)


class Names:
    """The `folded` edges hold in bounded nets only."""

    def __init__(self, lts: LTS, folded: Container[int] = ()) -> None:
        self.lts, self._folded = lts, folded

    def state(self, state: int) -> str:
        return name(self.lts.states[state])

    def label(self, label: int) -> str:
        return name(self.lts.labels[label])

    def walk(self, walk: Walk) -> str:
        """Such as 0 -a-> 1 <-b- 2."""
        lts, (first, direction) = self.lts, walk[0]
        start = self.state(int((lts.source if direction > 0 else lts.target)[first]))
        if len(walk) <= _LONGEST_WALK:
            return " ".join((start, *map(self._hop, walk)))
        return " ".join((start, *map(self._hop, walk[:3]), "...", self._hop(walk[-1]), f"({len(walk):,} edges)"))

    def edge(self, edge: int) -> str:
        return self.walk([(edge, 1)])

    def proviso(self, walk: Walk) -> str:
        """What a statement has to end with that rests on where the walk ends."""
        return f" {IF_BOUNDED}" * any(edge in self._folded for edge, _ in walk)

    def task(self, problem: Problem, ending: str = "") -> str:
        """What a place does to solve the problem; with the ending "s", in the third person."""
        state, other = problem.arguments
        if isinstance(problem, Disabled):
            return f"disable{ending} {self.label(other)} in state {self.state(state)}"
        return f"tell{ending} states {self.state(state)} and {self.state(other)} apart"

    def problem(self, problem: Problem) -> str:
        state, other = problem.arguments
        if isinstance(problem, Disabled):
            return f"ESSP ({self.state(state)}, {self.label(other)})"
        return f"SSP ({self.state(state)}, {self.state(other)})"

    def _hop(self, hop: tuple[int, int]) -> str:
        edge, direction = hop
        label = self.label(int(self.lts.label[edge]))
        if direction > 0:
            return f"-{label}-> {self.state(int(self.lts.target[edge]))}"
        return f"<-{label}- {self.state(int(self.lts.source[edge]))}"


def unsolvable_summary(lts: LTS, problem: Problem, target: Target) -> str:
    names = Names(lts)
    return f"no {kind_of_place(target)} can {names.task(problem)}, so the {names.problem(problem)} is unsolvable"


def misfit_summary(lts: LTS, problems: Iterable[Problem]) -> str:
    names = Names(lts)
    problems = list(problems)
    labels = {problem.label if isinstance(problem, Disabled) else -1 for problem in problems}
    if len(problems) > 2 and len(labels) == 1 and -1 not in labels:
        states = listed((names.state(problem.state) for problem in problems), most=_MOST_STATES)
        return f"the places that disable {names.label(*labels)} in states {states} do not fit together"
    tasks = [names.task(problem) for problem in problems]
    if len(tasks) == 1:
        return f"no place that the class allows can {tasks[0]}"
    if not tasks:
        return "no choice of places fits the class"
    return f"the places that {listed(tasks, most=3)} do not fit together"


def nets_of(target: Target) -> str:
    return f"{target.name} nets" if target.name else "this class"


def demands_of(target: Target, found: "Unavoidable | None", names: Names) -> str:
    """All that the target says about arcs, as a clause."""
    clauses = [
        f"in {part.name} nets, {part.words}" if part.name else f"in the words of {part.path}, {part.words}"
        for part in target.parts
        if part.words
    ]
    if target.is_custom:
        clauses.append(f"the class forbids {_violations(found, names)}" if found else "the class file forbids that")
    if target.locations:
        at = dict(target.location_of)
        where = listed(f"{name(label)} is at {name(at[label])}" for label in names.lts.labels if label in at)
        clauses.append(f"the consumers of a place must have one location ({where})")
    return "; and ".join(clauses)


def with_violation(summary: str, found: "Unavoidable | None", names: Names) -> str:
    return f"{summary}; {_violations(found, names)} cannot be avoided" if found else summary


def _violations(found: "Unavoidable", names: Names) -> str:
    at = "" if found.label is None else f" at {names.label(found.label)}"
    kinds = []
    for kind, file, line in found.kinds:
        where = f"{os.path.basename(file) if os.path.abspath(file).startswith(ASP_FOLDER) else file}:{line}"
        kinds.append(f"the violation {kind}{at} ({where})" if kind else f"what is ruled out at {where}")
    return listed(kinds, "or")
