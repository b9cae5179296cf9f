"""The one object that goes with a question wherever it is worked on.

Work is counted, in rough microseconds, by those who do it. Unlike time it comes out the same on every machine, so
budgets are given in work. The clock decides only where the user set a limit.

>>> run = Run()
>>> with run.budget(SECOND):
...     while True:
...         run.spend(0.3 * SECOND)
>>> run.work / SECOND
1.2
"""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from time import perf_counter
from typing import cast

from .deadline import Deadline, Tuning
from .errors import UndecidedError

SECOND = 1_000_000
"""The work of about a second."""

LOGGER = "pyasp_bridge"
_INFO, _DEBUG = 20, 10


class ExhaustedError(UndecidedError):
    """The work of a budget has been done."""


class _Account:
    """What the copies of a run share."""

    spent = 0.0
    most = math.inf
    programs = 0
    depth = 0


class Run(Deadline):
    """A deadline, with the count of work, the statistics, the tuning and the log.

    `without` names heuristics to leave out, and `tuning` has objects from `models.tuning` that replace the defaults.
    """

    def __init__(
        self,
        seconds: float | None = None,
        *,
        heuristics: bool = True,
        without: Iterable[str] = (),
        tuning: Iterable[object] = (),
    ) -> None:
        super().__init__(seconds)
        self.stats: Counter[str] = Counter()
        """For the user to read. Nothing may depend on them."""
        self._heuristics, self._without = heuristics, frozenset(without)
        self._tuning = {type(values): values for values in tuning}
        self._account = _Account()

    def with_time_limit(self, seconds: float | None) -> "Run":
        """The same run under another clock, which ends so many seconds from now, or never."""
        other = copy(self)
        Deadline.__init__(other, seconds)
        return other

    def uses(self, heuristic: str) -> bool:
        return self._heuristics and heuristic not in self._without

    def tuned(self, area: type[Tuning]) -> Tuning:
        if area not in self._tuning:
            self._tuning[area] = area()
        return cast(Tuning, self._tuning[area])

    @property
    def work(self) -> float:
        return self._account.spent

    @property
    def work_left(self) -> float:
        return self._account.most - self._account.spent

    def spend(self, work: float) -> None:
        self._account.spent += work
        self.check()

    @property
    def programs(self) -> int:
        """The linear programs among the work."""
        return self._account.programs

    def spend_on_program(self, work: float) -> None:
        self._account.programs += 1
        self.spend(work)

    def check(self) -> None:
        super().check()
        if self._account.spent > self._account.most:
            raise ExhaustedError("the work that is allowed without a time limit was done")

    @contextmanager
    def budget(self, work: float) -> Iterator[None]:
        """The block is left once it has done this much work, or all that an enclosing budget has left."""
        account, outer = self._account, self._account.most
        account.most = min(outer, account.spent + work)
        try:
            with suppress(ExhaustedError):
                yield
        finally:
            account.most = outer

    def log(self, message: str, *arguments: object, detail: bool = False) -> None:
        """A line for -v, with arguments as in `logging`. A `detail`, or a line within two stages, takes -vv."""
        # Importing the module takes a tenth of a small run, and nobody listens who has not imported it.
        if logging := sys.modules.get("logging"):
            depth = self._account.depth
            level = _DEBUG if detail or depth > 1 else _INFO
            logging.getLogger(LOGGER).log(level, "  " * depth + message, *arguments)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Logs the start of the block, and its time and work. What it logs itself is indented."""
        self.log("%s", name)
        start, before = perf_counter(), self.work
        self._account.depth += 1
        try:
            yield
        finally:
            self._account.depth -= 1
            self.log("%s took %.3f s, work %.3f", name, perf_counter() - start, (self.work - before) / SECOND)
