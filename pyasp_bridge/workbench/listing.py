"""The instances within bounds, or those that a class solves: what `petrasp enumerate` and `enumerate_lts` share."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target

from .instances.bounds import Bounds
from .instances.collecting import Tick, in_time
from .instances.instance import Instance
from .instances.reach import Reach, Stop, Watcher
from .instances.sources import are_nets, gives_only_solvable

if TYPE_CHECKING:
    from .claims.oracle import Oracles

_Part = TypeVar("_Part")
_Listed = TypeVar("_Listed")


class Listing:
    """Once the `budget` is spent, going through it raises UndecidedError."""

    def __init__(self, bounds: Bounds, target: Target | None, solvable: bool, budget: Run | None = None) -> None:
        self.source, self._target, self._solvable = bounds.source(target), target, solvable
        self._budget = budget or Run()
        self.undecided = 0
        """How many instances were left out, as it is not known whether the class solves them."""
        if target and not solvable and not are_nets(self.source):
            raise InputError(
                f"a class or side condition needs {bounds.spelling.format('solvable')}, or the bounds for nets"
            )
        if target and target.is_custom:
            from pyasp_bridge.theory.selection import EVERY_RULE
            from pyasp_bridge.theory.user_files import check_user_files

            check_user_files(target, EVERY_RULE)

    def instances(self, tick: Tick = lambda _: None) -> Iterator[Instance]:
        listing = partial(self.source.instances, self._solvable, spread=self._within_budget)
        instances, unfinished = in_time(listing, self._budget, tick)
        # Only a source of nets knows the class.
        is_exact = are_nets(self.source) if self._target else gives_only_solvable(self.source)
        for instance in instances:
            self._budget.check()
            if not self._solvable or is_exact or self._is_solved(instance):
                yield instance
        if unfinished:
            raise unfinished

    def visit(self, each: Callable[[Instance], None], watcher: Watcher) -> Stop | None:
        """Hands over the instances in turn, and says why if that ends early."""
        reach = Reach()
        try:
            for instance in self.instances(lambda found: watcher(reach.with_listed(found))):
                each(instance)
                reach.done, reach.latest = reach.done + 1, instance
                watcher(reach)
        except UndecidedError as limit:
            return Stop.by(limit, self._budget, reach)
        return None

    def _within_budget(self, task: Callable[[_Part], _Listed], parts: Iterable[_Part]) -> Iterator[_Listed]:
        for part in parts:
            self._budget.check()
            yield task(part)

    def _is_solved(self, instance: Instance) -> bool:
        from .claims.oracle import ANY_NET
        from .claims.questions import Query

        try:
            return self._oracles.of(instance).answer(Query(self._target or ANY_NET))
        except UndecidedError:
            self._budget.check()
            self.undecided += 1
            return False

    @cached_property
    def _oracles(self) -> "Oracles":
        from .claims.oracle import Oracles

        return Oracles(budget=self._budget)
