"""How far a run has got through its instances, and why it got no further."""

from collections.abc import Callable
from dataclasses import dataclass

from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import UndecidedError

from .instance import Instance

BUDGET_SPENT = "the budget was spent"


@dataclass
class Reach:
    done: int = 0
    total: int | None = None
    latest: Instance | None = None
    listed: int = 0
    """How many instances have been collected, while none can be checked yet."""

    def with_listed(self, listed: int) -> "Reach":
        self.listed = listed
        return self

    def __str__(self) -> str:
        if not self.done:
            return f"before any instance was done{f', with {self.listed:,} listed' * bool(self.listed)}"
        done = f"{self.done:,} of {counted(self.total, 'instance')}" if self.total else counted(self.done, "instance")
        if not self.latest:
            return f"after {done}"
        return f"after {done}, at {counted(self.latest.states, 'state')} and {counted(self.latest.labels, 'label')}"


Watcher = Callable[[Reach], None]


@dataclass(frozen=True)
class Stop:
    cause: str
    reach: Reach

    @classmethod
    def by(cls, limit: UndecidedError, budget: Deadline, reach: Reach) -> "Stop":
        return cls(str(limit) if budget.remaining() else BUDGET_SPENT, reach)

    def to_dict(self) -> dict[str, object]:
        states, labels, _ = self.reach.latest.size if self.reach.latest else (None, None, None)
        return {"cause": self.cause, "instances": self.reach.done, "states": states, "labels": labels}

    def __str__(self) -> str:
        return f"stopped {self.reach}: {self.cause}"
