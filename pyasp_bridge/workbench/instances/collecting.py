"""Samples, aimed searches and the graphs of nets come in no order, so all are collected before the first is used.

That gets only a share of a budget. If it takes longer, the rest goes to the instances that were found.
"""

from collections.abc import Callable, Iterable, Iterator

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.tuning.instances import SIFTING

from .instance import Instance
from .properties import ANYWHERE, Where
from .reach import BUDGET_SPENT

Tick = Callable[[int], None]
"""Hears how many instances have been collected, while none can be yielded yet."""


class UnfinishedError(UndecidedError):
    def __init__(self, cause: str, found: Iterable[Instance]) -> None:
        super().__init__(cause)
        self.found = found


def collected(batches: Iterable[Iterable[Instance]], tick: Tick, where: Where = ANYWHERE) -> Iterator[Instance]:
    """Each once, smallest first. A limit raises UnfinishedError."""
    seen: set[Instance] = set()
    found: list[Instance] = []
    try:
        for batch in batches:
            new = set(batch) - seen
            seen |= new
            found += filter(where.holds, new)
            tick(len(found))
    except UndecidedError as limit:
        raise UnfinishedError(str(limit), smallest_first(found)) from None
    return smallest_first(found)


def in_time(
    listing: Callable[[Tick], Iterable[Instance]], budget: Deadline, tick: Tick, *, all_or_none: bool = False
) -> tuple[Iterable[Instance], UnfinishedError | None]:
    """The instances of a listing; or those found in its share of the budget, and the error to raise after them.

    With `all_or_none` it has the whole budget, and the error is raised at once.
    """
    share = budget if all_or_none or not budget.is_set else Deadline(budget.remaining() * SIFTING.collecting_share)

    def watch(found: int) -> None:
        if not share.remaining():
            raise UndecidedError(BUDGET_SPENT)
        tick(found)

    try:
        return listing(watch), None
    except UnfinishedError as unfinished:
        if all_or_none:
            raise
        return unfinished.found, unfinished


def smallest_first(instances: Iterable[Instance]) -> Iterator[Instance]:
    return iter(sorted(instances, key=lambda instance: (instance.size, instance)))
