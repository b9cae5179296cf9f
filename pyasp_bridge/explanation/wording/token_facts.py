"""What a witness says about the tokens on one place, as rows that a person can read and add up.

The unknowns are Δ(x), what firing label x adds to the place, and M(s), its tokens at the root of each tree. Where these
do not do, there are also B(x), what x takes from the place, and the n in "n times the marking multiple".
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from pyasp_bridge.explanation.witnesses.witness import Part, Walk, backwards, cycle_of, walk_between
from pyasp_bridge.graphs.vectors import difference
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import (
    Ample,
    AtMost,
    Condition,
    Consumes,
    Disabled,
    Fires,
    NotConsumes,
    NotProduces,
    OnArcs,
    Problem,
    Produces,
)
from pyasp_bridge.solvers.rows import Row

from .phrases import IF_BOUNDED, Names, listed

Terms = Mapping[int, int]

TAKES_NOTHING = " takes nothing from it"
_WHY_BOUNDED = "In a bounded net, what can be repeated for ever leaves the marking as it is."


@dataclass(frozen=True, eq=False)
class Fact:
    reason: str
    row: Row
    walk: Walk = field(default_factory=list)
    """The edges whose changes the row sums up."""
    enabled: int | None = None
    """The edge that the row needs to be enabled."""


class TokenFacts:
    def __init__(self, part: Part, evidence: Collection[Condition] = ()) -> None:
        """A fact has a walk, so in a large part only the edges that the `evidence` needs to fire give one."""
        self.is_large = part.spec.state_count > part.run.tuned(Explaining).most_counted_states
        self._evidence = evidence
        self._spec, self._names = part.spec, Names(part.lts, part.folded)
        self._roots = (part.spec.forest.entry < 0).nonzero()[0].tolist()
        self._first_taken = part.spec.label_count + len(self._roots)

    def cycles(self) -> Iterator[Fact]:
        for chord, vector in self._spec.cycles.items():
            walk = cycle_of(self._spec, chord)
            if len(walk) == 1:
                reason = f"{self._names.walk(walk)} is a self-loop"
            elif all(direction > 0 for _, direction in walk):
                reason = f"{self._names.walk(walk)} is a cycle"
            else:
                reason = self._two_paths(walk) or f"{self._names.walk(walk)} ends where it starts"
            yield Fact(reason + self._names.proviso(walk), Row(vector, exactly=True), walk)

    def solving(self, problem: Problem) -> Iterator[Fact]:
        """Of two states that differ, the first has more."""
        state, other = problem.arguments
        if isinstance(problem, Disabled):
            yield from self._fuller_where_enabled(other, state)
        else:
            fact = self._compared("", other, state, 1)
            more = f"it holds more in {self._names.state(state)} than in {self._names.state(other)}"
            yield replace(fact, reason=f"{more} and {fact.reason}" if fact.reason else more)

    def _fuller_where_enabled(self, label: int, state: int, because: str = "") -> Iterator[Fact]:
        for edge in self._spec.edges_of(label).tolist():
            if self.is_large and Fires(edge) not in self._evidence:
                continue
            source = int(self._spec.lts.source[edge])
            reason = f"{because}{self._names.label(label)} fires in {self._names.state(source)}"
            yield self._compared(reason, state, source, 1, edge)

    def plain(self, problem: Problem) -> Iterator[Fact]:
        if isinstance(problem, Disabled):
            yield self._returns_one(problem.label)
            root = self._spec.forest.root
            for state in range(self._spec.state_count):
                if state != problem.state and root(state) == root(problem.state):
                    reason = f"{self._empty(problem)}, it holds no less in {self._names.state(state)}"
                    yield self._compared(reason, problem.state, state, 0)
        for label in range(self._spec.label_count):
            for sign in (1, -1):
                yield Fact("no arc has a weight above 1", Row({label: sign}, -1))

    def pure(self, problem: Problem) -> Iterator[Fact]:
        if isinstance(problem, Disabled):
            short, label = problem.state, problem.label
            name = self._names.label(label)
            yield Fact(f"{name} takes tokens and puts none back, the net being pure", Row({label: -1}, 1))
            reason = f"{name} puts no token back in a pure net, and finds too few in {self._names.state(short)}"
            yield Fact(reason + self._from_root(short), Row(difference({label: -1}, self._tokens(short)), 1))

    def within(self, bound: int | None) -> Iterator[Fact]:
        for state in range(self._spec.state_count):
            tokens, name, way = self._tokens(state), self._names.state(state), self._from_root(state)
            yield Fact(f"the count in {name} is not negative{way}", Row(tokens))
            if bound is not None:
                yield Fact(f"the count in {name} is at most {bound}{way}", Row(difference({}, tokens), -bound))

    def of_arcs(self, conditions: Sequence[Condition], is_plain: bool) -> Iterator[Fact]:
        """What conditions on arcs mean for the changes Δ."""
        for arc in (condition for condition in conditions if isinstance(condition, OnArcs)):
            label, x = arc.label, self._names.label(arc.label)
            if isinstance(arc, NotConsumes):
                puts = Produces(label) in conditions
                yield Fact(f"{x}{TAKES_NOTHING}{' and puts tokens on it' * puts}", Row({label: 1}, int(puts)))
            elif isinstance(arc, NotProduces):
                takes = label in takers(conditions)
                yield Fact(f"{x} puts nothing on it{' and takes tokens' * takes}", Row({label: -1}, int(takes)))
            elif is_plain and isinstance(arc, Produces):
                yield Fact(f"{x} puts a token on it and, the net being plain, takes one at most", Row({label: 1}))
            elif is_plain and isinstance(arc, Consumes):
                yield self._returns_one(label)
            for problem in (condition for condition in conditions if isinstance(condition, Disabled)):
                yield from self._fuller_by_arc(arc, problem, is_plain)

    def _fuller_by_arc(self, arc: OnArcs, problem: Disabled, is_plain: bool) -> Iterator[Fact]:
        """Where the arc shows more tokens than in the problem's state."""
        x, state = self._names.label(arc.label), self._names.state(problem.state)
        if is_plain and isinstance(arc, Produces) and not self.is_large:
            for edge in self._spec.edges_of(arc.label).tolist():
                reason = f"{self._path([(edge, 1)])} puts a token on it, and it is empty in {state}"
                yield self._compared(reason, problem.state, int(self._spec.lts.target[edge]), 1)
        elif is_plain and isinstance(arc, Consumes):
            because = f"it is empty in {state}, {x} needs a token from it, and "
            yield from self._fuller_where_enabled(arc.label, problem.state, because)
        elif isinstance(arc, AtMost) and arc.label == problem.label:
            because = f"it has too few for {x} in {state}, {self._names.label(arc.other)} needs no fewer, and "
            yield from self._fuller_where_enabled(arc.other, problem.state, because)

    def _returns_one(self, label: int) -> Fact:
        reason = f"{self._names.label(label)} takes a token and, the net being plain, returns one at most"
        return Fact(reason, Row({label: -1}))

    def with_weights(self, conditions: Collection[Condition], target: Target) -> Iterator[Fact]:
        """The conditions and side conditions in terms of B(x). But for purity, nothing about a place is lost."""
        for label in range(self._spec.label_count):
            x, taken = self._names.label(label), {self._first_taken + label: 1}
            takes, puts = label in takers(conditions), Produces(label) in conditions
            for verb, end, amount, some, none, opposite in (
                ("takes", "from it", taken, takes, NotConsumes(label) in conditions, puts),
                ("puts", "on it", taken | {label: 1}, puts, NotProduces(label) in conditions, takes),
            ):
                yield Fact(f"{x} {verb} {'tokens' if some else 'no negative amount'} {end}", Row(amount, int(some)))
                if none or (opposite and target.pure):
                    reason = f"{x} {verb} nothing {end}" + ", the net being pure" * (not none)
                    yield Fact(reason, Row(difference({}, amount)))
                if target.plain:
                    yield Fact(f"{x} {verb} one token at most", Row(difference({}, amount), -1))
            for state in self._spec.sources_of(label).tolist():
                yield self._enough(f"{x} fires in {self._names.state(state)}", state, taken)
        yield from (fact for condition in sorted(conditions) for fact in self._weighing(condition))

    def starting_with(self, multiple: int, problems: Collection[Problem], is_plain: bool) -> Iterator[Fact]:
        """The initial count, and where a plain place is known to be empty."""
        labels = self._spec.label_count
        row = Row({labels: 1, self._first_taken + labels: -multiple}, exactly=True)
        yield Fact(f"the initial count is {multiple} times a whole number n", row)
        for problem in problems:
            if is_plain and isinstance(problem, Disabled):
                reason = self._empty(problem) + self._from_root(problem.state)
                yield Fact(reason, Row(self._tokens(problem.state), exactly=True))

    def notation(self, text: str) -> str:
        """Sentences that explain the symbols in the text, and its proviso."""
        meanings = {
            "Δ(": "Δ(x) be what firing x adds to it",
            "B(": "B(x) be what x takes from it",
            "M(": "M(s) be its count of tokens in state s",
        }
        used = [meaning for symbol, meaning in meanings.items() if symbol in text]
        sentences = [f"Let {listed(used)}."] * bool(used) + [_WHY_BOUNDED] * (IF_BOUNDED in text)
        return " ".join(sentences)

    def _empty(self, problem: Disabled) -> str:
        state, label = self._names.state(problem.state), self._names.label(problem.label)
        return f"it is empty in {state} (one token would do for {label})"

    def _weighing(self, condition: Condition) -> Iterator[Fact]:
        lts, names, taken = self._spec.lts, self._names, self._first_taken
        match condition:
            case Disabled(state, label):
                reason = f"{names.label(label)} finds too few tokens in {names.state(state)}{self._from_root(state)}"
                yield Fact(reason, Row(difference({taken + label: 1}, self._tokens(state)), 1))
            case AtMost(a, b):
                reason = f"{names.label(a)} takes no more than {names.label(b)}"
                yield Fact(reason, Row({taken + b: 1, taken + a: -1}))
            case Ample(edge, other):
                state, a, b = int(lts.source[edge]), int(lts.label[edge]), int(lts.label[other])
                reason = f"it has enough for both {names.label(a)} and {names.label(b)} in {names.state(state)}"
                yield self._enough(reason, state, {taken + a: 1, taken + b: 1})

    def _enough(self, reason: str, state: int, needed: Terms) -> Fact:
        return Fact(reason + self._from_root(state), Row(difference(self._tokens(state), needed)))

    def sum_of(self, terms: Terms) -> str:
        return " + ".join(
            f"{count if count > 1 else ''}{self._symbol(column)}" for column, count in sorted(terms.items())
        )

    def formula(self, row: Row, *, strict: bool = True, mirrored: bool = True) -> str:
        """`strict` writes x > 0 for x ≥ 1. `mirrored` moves unknowns to the left, which spoils a row for adding."""
        least = 0 if strict and row.least == 1 else row.least
        if mirrored and least < 0 and not positive(row.terms, -1):
            return f"{self.sum_of(row.terms)} ≥ {least}"
        left, right = (
            " + ".join(filter(None, (self.sum_of(positive(row.terms, sign)), str(constant) * (constant > 0)))) or "0"
            for sign, constant in ((1, -least), (-1, least))
        )
        relation = "=" if row.exactly else ">" if least != row.least else "≥"
        if mirrored and row.terms and not positive(row.terms):
            return f"{right} {relation.translate(str.maketrans('>≥', '<≤'))} {left}"
        return f"{left} {relation} {right}"

    def _compared(self, reason: str, lower: int, upper: int, least: int, enabled: int | None = None) -> Fact:
        """The place holds at least `least` tokens more in `upper` than in `lower`."""
        if self._spec.forest.root(lower) != self._spec.forest.root(upper):
            walk, reason = [], reason + self._from_root(upper) + self._from_root(lower)
        elif walk := walk_between(self._spec, lower, upper):
            reason += f" and {self._path(walk)}"
        reason = reason.removeprefix(" and ")
        return Fact(reason, Row(difference(self._tokens(upper), self._tokens(lower)), least), walk, enabled)

    def _from_root(self, state: int) -> str:
        walk = walk_between(self._spec, self._roots[self._spec.forest.root(state)], state)
        return f" and {self._path(walk)}" if walk else ""

    def _path(self, walk: Walk) -> str:
        is_mostly_forwards = sum(direction for _, direction in walk) >= 0
        return self._names.walk(walk if is_mostly_forwards else backwards(walk)) + self._names.proviso(walk)

    def _two_paths(self, cycle: Walk) -> str | None:
        """A closed walk that turns just twice is two paths with the same ends."""
        turns = [at for at, (_, direction) in enumerate(cycle) if direction > 0 > cycle[at - 1][1]]
        if len(turns) != 1:
            return None
        cycle = cycle[turns[0] :] + cycle[: turns[0]]
        length = sum(direction > 0 for _, direction in cycle)
        return f"both {self._names.walk(cycle[:length])} and {self._names.walk(backwards(cycle[length:]))}"

    def _tokens(self, state: int) -> dict[int, int]:
        return {self._spec.label_count + self._spec.forest.root(state): 1, **self._spec.forest.parikh(state)}

    def _symbol(self, column: int) -> str:
        labels = self._spec.label_count
        if column < labels:
            return f"Δ({self._names.label(column)})"
        if column < self._first_taken:
            return f"M({self._names.state(self._roots[column - labels])})"
        return f"B({self._names.label(column - self._first_taken)})" if column < self._first_taken + labels else "n"


def takers(conditions: Collection[Condition]) -> set[int]:
    return {condition.label for condition in conditions if isinstance(condition, Disabled | Consumes)}


def positive(terms: Terms, sign: int = 1) -> dict[int, int]:
    return {column: sign * count for column, count in terms.items() if sign * count > 0}
