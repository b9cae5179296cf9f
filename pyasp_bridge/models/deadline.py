"""A time limit that long computations check as they go."""

import math
from time import monotonic
from typing import TypeVar

from .errors import InputError, UndecidedError

Tuning = TypeVar("Tuning")


class Deadline:
    """Ends `seconds` from now, or never."""

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and math.isnan(seconds):
            raise InputError("the time limit is not a number")
        self._seconds = seconds
        self._end = math.inf if seconds is None else monotonic() + seconds

    @property
    def is_set(self) -> bool:
        return self._seconds is not None

    def remaining(self) -> float:
        return max(0.0, self._end - monotonic())

    @property
    def work_left(self) -> float:
        return math.inf

    def spend(self, work: float) -> None:
        """Only a `Run` counts the work."""
        self.check()

    def tuned(self, area: type[Tuning]) -> Tuning:
        """Only a `Run` has other values than the defaults."""
        return area()

    def check(self) -> None:
        if monotonic() >= self._end:
            raise UndecidedError(f"the time limit of {self._seconds:g} s was reached")


NEVER = Deadline()
