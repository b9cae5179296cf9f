"""A line of progress on standard error, shown on a terminal only."""

import os
import sys
from time import monotonic
from typing import Self

_QUIET_START = 0.5
_INTERVAL = 0.1
_BAR = 24
_ERASE = "\r\x1b[K"


class Progress:
    """`with Progress("states") as progress: progress.update(n)`. With a `total` it draws a bar.

    A short run shows nothing, and the line is erased at the end.
    """

    def __init__(self, unit: str, total: int | None = None) -> None:
        self._unit, self.total = unit, total
        self._on_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._due = monotonic() + _QUIET_START
        self._shown = False

    def update(self, done: int, remark: str = "") -> None:
        if not self._on_terminal or monotonic() < self._due:
            return
        self._due, self._shown = monotonic() + _INTERVAL, True
        line = f"{done:,} {self._unit}"
        if self.total:
            line = (
                f"[{'#' * (_BAR * min(done, self.total) // self.total):<{_BAR}}] {done:,}/{self.total:,} {self._unit}"
            )
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        print(_ERASE + f"{line}  {remark}".rstrip()[: columns - 1], end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Call this before printing anything else."""
        if self._shown:
            self._shown = False
            print(_ERASE, end="", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
