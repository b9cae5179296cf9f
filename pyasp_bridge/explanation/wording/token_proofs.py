"""Find facts about the tokens on one place that cannot all hold, and add them up in words."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count as counting

from pyasp_bridge.explanation.witnesses.witness import Part
from pyasp_bridge.graphs.vectors import difference
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import WIDEST_CLASS, Target
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Condition, Problem
from pyasp_bridge.solvers.branching import NoIntegers, Side, branch_and_bound, sides_around
from pyasp_bridge.solvers.rows import Farkas, Point, Row
from pyasp_bridge.solvers.simplex import solve_exactly

from .phrases import listed
from .token_facts import Fact, TokenFacts, positive

_MOST_LISTED = 8


@dataclass(frozen=True)
class Proof:
    """Facts that cannot all hold. If fractions do not meet them either, `factors` add them up to an absurd row."""

    facts: list[Fact]
    factors: list[int] | None
    cases: tuple["Case", ...] = ()
    """Otherwise ranges of the unknowns that cover all whole numbers."""


@dataclass(frozen=True)
class Case:
    """Limits on unknowns, and the factors by which these and then the facts of the proof add up to an absurd row."""

    limits: tuple[Row, ...]
    factors: tuple[int, ...]


def side_conditions_and_proof(
    part: Part,
    facts: TokenFacts,
    problems: Sequence[Problem],
    supposed: Sequence[Fact] = (),
    arcs: Collection[Condition] = (),
    target: Target | None = None,
) -> tuple[Target, Proof | None]:
    """A proof that no place solves the problems, which leans on as few side conditions as possible.

    `supposed` has what the conditions on its `arcs` mean in the simplest terms. These are tried first.
    """
    always = [*supposed, *(fact for problem in problems for fact in facts.solving(problem)), *facts.cycles()]
    choices = list(_side_conditions(target or part.target))
    simple = [(needs, False) for needs in choices]
    for needs, weighed in simple[:1] if facts.is_large else [*simple, (choices[-1], True)]:
        known = list(always)
        for problem in problems:
            known += facts.plain(problem) if needs.plain else ()
            known += facts.pure(problem) if needs.pure else ()
        if needs.marking_multiple > 1:
            known += facts.starting_with(needs.marking_multiple, problems, needs.plain)
        known += facts.within(needs.bound) if needs.bound or needs.pure or weighed else ()
        known += facts.with_weights([*problems, *arcs], needs) if weighed else ()
        if proof := _disproof(known, part.run, whole=needs.plain or needs.bound is not None):
            return needs, proof
    return choices[-1], None


def _side_conditions(target: Target) -> Iterator[Target]:
    subsets = (
        Target(WIDEST_CLASS, plain, pure, bound, multiple)
        for multiple in dict.fromkeys((1, target.marking_multiple))
        for bound in dict.fromkeys((None, target.bound))
        for pure in dict.fromkeys((False, target.pure))
        for plain in dict.fromkeys((False, target.is_plain))
    )
    yield from sorted(subsets, key=lambda subset: len(subset.side_conditions))


class Sum:
    """A proof as a formula for each fact, and the words that lead from these to a contradiction."""

    def __init__(self, facts: TokenFacts, proof: Proof) -> None:
        self._facts, self._cases = facts, proof.cases
        factors = proof.factors or [1] * len(proof.facts)
        self._rows = [_turned(fact.row, factor) for fact, factor in zip(proof.facts, factors, strict=True)]
        self._factors = [abs(factor) for factor in factors]
        is_pair = len(self._rows) == 2 and not proof.cases
        self.is_evident = is_pair and (self._factors[0] == self._factors[1] or len(self._rows[0].terms) == 1)
        self._strict = self.is_evident or (not proof.cases and all(row.least in (0, 1) for row in self._rows))
        self.formulas = [facts.formula(row, strict=self._strict, mirrored=self.is_evident) for row in self._rows]

    def endings(self, names: Sequence[str], all_of_them: str) -> Iterator[str]:
        """`names` has what to call each formula."""
        if not self._cases:
            added = all_of_them if set(self._factors) == {1} else _weighted(names, self._factors)
            yield f"Add up {added}: {self._total(self._rows, self._factors)}, which is false."
            return
        yield "Fractions can meet all that, but the unknowns are whole numbers."
        if len(self._cases) > _MOST_LISTED:
            yield f"A search through {len(self._cases)} ranges of them finds a contradiction in each."
            return
        for case in self._cases:
            limits = [self._facts.formula(row, strict=False, mirrored=False) for row in case.limits]
            added = _weighted([*(["that"] if len(limits) == 1 else limits), *names], case.factors)
            total = self._total([*case.limits, *self._rows], case.factors)
            yield f"If {listed(limits)}, add up {added}: {total}, which is false."

    def _total(self, rows: Sequence[Row], factors: Sequence[int]) -> str:
        side: Counter[int] = Counter()
        constants = [0, 0]
        for row, factor in zip(rows, factors, strict=True):
            turned = _turned(row, factor)
            side += Counter({column: abs(factor) * count for column, count in positive(turned.terms).items()})
            constants[row.least > 0] += abs(factor * row.least)
        unknowns = self._facts.sum_of(side)
        if self._strict:
            return f"{unknowns or 0} > {unknowns or 0}"
        return " ≥ ".join(" + ".join(filter(None, (unknowns, str(n) * (n > 0)))) or "0" for n in constants)


def _turned(row: Row, factor: int) -> Row:
    """An equation with a negative factor is turned round, so that all rows are added."""
    return row if factor >= 0 else row._replace(terms=difference({}, row.terms))


def _weighted(names: Sequence[str], factors: Sequence[int]) -> str:
    def remark(factor: int) -> str:
        words = [*["sides swapped"] * (factor < 0), *[f"times {abs(factor):,}"] * (abs(factor) > 1)]
        return f" ({', '.join(words)})" if words else ""

    return listed(name + remark(factor) for name, factor in zip(names, factors, strict=True) if factor)


class _TooManyBranchesError(Exception):
    pass


def _disproof(facts: Sequence[Fact], run: Run, *, whole: bool) -> Proof | None:
    """With `whole`, a short search goes on where fractions meet the facts. None proves nothing."""
    branches = counting()
    leaves: list[tuple[dict[int | Side, Row], dict[int | Side, int]]] = []

    def relax(splits: Mapping[int | Side, Row]) -> Point | Farkas[int | Side]:
        if next(branches) > run.tuned(Explaining).most_branches:
            raise _TooManyBranchesError
        outcome = _solve_signed({**{index: fact.row for index, fact in enumerate(facts)}, **splits}, run)
        if isinstance(outcome, Farkas):
            leaves.append((dict(splits), outcome.multipliers))
        return outcome

    root = relax({})
    if isinstance(root, Farkas):
        used = [index for index in range(len(facts)) if index in root.multipliers]
        return Proof([facts[index] for index in used], [root.multipliers[index] for index in used])
    if not whole or root.scale == 1:
        return None
    try:
        outcome: Point | NoIntegers[int] = branch_and_bound(relax, lambda at: sides_around(at, _fractional(at))[::-1])
    except _TooManyBranchesError:
        return None
    if isinstance(outcome, Point):
        return None
    used = [index for index in range(len(facts)) if any(index in factors for _, factors in leaves)]
    cases = []
    for splits, factors in leaves:
        limits = {key: row for key, row in splits.items() if key in factors}
        cases.append(Case(tuple(limits.values()), tuple(factors.get(key, 0) for key in (*limits, *used))))
    return Proof([facts[index] for index in used], None, tuple(cases))


def _fractional(point: Point) -> int:
    return next(column for column, value in point.values.items() if value % point.scale)


def _solve_signed(rows: Mapping[int | Side, Row], run: Run) -> Point | Farkas[int | Side]:
    """The solver's unknowns are not negative, so each of ours is the difference of two."""
    halved = {
        key: row._replace(terms={2 * c + odd: -n if odd else n for c, n in row.terms.items() for odd in (0, 1)})
        for key, row in rows.items()
    }
    outcome = solve_exactly(halved, {}, run)
    if isinstance(outcome, Farkas):
        return outcome
    halves = outcome.values
    return Point({c // 2: halves.get(c & ~1, 0) - halves.get(c | 1, 0) for c in sorted(halves)}, outcome.scale)
