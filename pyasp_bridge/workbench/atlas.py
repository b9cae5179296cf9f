"""Compare classes by the LTS that they solve: for each pair, a proof of inclusion or the smallest LTS against it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from pyasp_bridge.formats import text_of
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target

from .claims.oracle import Oracle, Oracles
from .claims.questions import Query
from .claims.second_engine import confirm
from .instances.instance import Instance
from .instances.reach import Reach, Stop, Watcher
from .listing import Listing


@dataclass
class Pair:
    """Whether `outer` solves all that `inner` does."""

    inner: Target
    outer: Target
    proof: str | None
    separating: Instance | None = None
    undecided: int = 0
    """The instances before that one, or of all, that may separate them."""

    def to_dict(self) -> dict[str, Any]:
        separating = text_of(self.separating.to_lts(), "aut") if self.separating else None
        names = {"inner": self.inner.net_class, "outer": self.outer.net_class}
        return names | {"separating": separating, "proof": self.proof, "undecided": self.undecided}


@dataclass(frozen=True)
class Atlas:
    classes: Sequence[Target]
    pairs: dict[tuple[Target, Target], Pair]
    scope: str
    stopped: Stop | None

    def to_dict(self) -> dict[str, Any]:
        return {
            "version": JSON_VERSION,
            "scope": self.scope,
            "classes": [target.net_class for target in self.classes],
            "side_conditions": self.classes[0].side_conditions_dict(),
            "pairs": [pair.to_dict() for pair in self.pairs.values()],
            "stopped": self.stopped and self.stopped.to_dict(),
        }

    def may_lie_in(self, inner: Target, outer: Target) -> bool:
        return inner == outer or not self.pairs[inner, outer].separating

    def groups(self) -> list[tuple[Target, ...]]:
        """The classes, together where nothing tells them apart."""
        groups: list[list[Target]] = []
        for target in self.classes:
            alike = (g for g in groups if all(self.may_lie_in(target, t) and self.may_lie_in(t, target) for t in g))
            if group := next(alike, None):
                group.append(target)
            else:
                groups.append([target])
        return [tuple(group) for group in groups]

    def covers(self) -> list[tuple[tuple[Target, ...], tuple[Target, ...], bool]]:
        """The lines of the Hasse diagram, from below, and whether each is proved."""
        groups = self.groups()
        below = [(low, high) for low, high in permutations(groups, 2) if self.may_lie_in(low[0], high[0])]
        direct = (pair for pair in below if not any((pair[0], g) in below and (g, pair[1]) in below for g in groups))
        return [(low, high, all(self.pairs[a, b].proof for a in low for b in high)) for low, high in direct]

    def name(self, group: tuple[Target, ...]) -> str:
        is_proved = all(self.pairs[pair].proof for pair in permutations(group, 2))
        return (" = " if is_proved else " ≈ ").join(target.net_class for target in group)


def atlas(
    classes: Sequence[Target], listing: Listing, time_limit: float | None, budget: Run, watcher: Watcher
) -> Atlas:
    """It ends as soon as every pair is proved or separated."""
    pairs = {(inner, outer): Pair(inner, outer, _proof(inner, outer)) for inner, outer in permutations(classes, 2)}
    oracles, reach, stop = Oracles((), time_limit, budget), Reach(), None
    unsettled = [pair for pair in pairs.values() if not pair.proof]
    try:
        for instance in listing.instances(lambda found: watcher(reach.with_listed(found))) if unsettled else ():
            _compare(oracles.of(instance), unsettled, budget)
            reach.done, reach.latest = reach.done + 1, instance
            watcher(reach)
            if not (unsettled := [pair for pair in unsettled if not pair.separating]):
                break
    except UndecidedError as limit:
        stop = Stop.by(limit, budget, reach)
    return Atlas(classes, pairs, str(listing.source), stop)


def _proof(inner: Target, outer: Target) -> str | None:
    """Both have the same side conditions."""
    if all(part in inner.parts or part.name in inner.within for part in outer.parts):
        return "every net of the one class is a net of the other"
    if outer.name and outer.allows("every_graph") and not outer.side_conditions:
        return f"every net can be widened and scaled to a {outer.name} net with the same graph"
    return None


def _compare(oracle: Oracle, pairs: list[Pair], budget: Run) -> None:
    known: dict[Target, bool | None] = {}

    def solves(target: Target) -> bool | None:
        if target not in known:
            try:
                known[target] = oracle.answer(Query(target))
            except UndecidedError:
                budget.check()
                known[target] = None
        return known[target]

    separated = []
    for pair in pairs:
        # A net that was found for the inner class often serves the outer one.
        if solves(pair.inner) is not False and not solves(pair.outer):
            if solves(pair.inner) and solves(pair.outer) is False:
                separated.append(pair)
            else:
                pair.undecided += 1
    _confirm(oracle.instance, {pair.outer for pair in separated})
    for pair in separated:
        pair.separating = oracle.instance


def _confirm(instance: Instance, failing: set[Target]) -> None:
    """Each net has been verified. That there is none is put to the general search and the second engine."""
    again = Oracles.by_synthesis_alone().of(instance)
    for target in failing:
        if again.answer(Query(target)):
            raise InternalError(f"two searches disagree on {target} for the LTS {list(instance.edges())}")
        confirm(instance.to_lts(), [(Query(target), False)])
