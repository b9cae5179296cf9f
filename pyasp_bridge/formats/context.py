"""What every reader is given besides the text, and the helpers for its messages."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import FormatWarning as FormatWarning
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits

_MOST_LISTED = 20


@dataclass(frozen=True)
class Context:
    """Readers raise InputError without a file name; `parse` adds it."""

    name: str | None = None
    limits: Limits = DEFAULT_LIMITS
    deadline: Deadline = NEVER
    initial: str | None = None
    """The state that the user named as initial. A reader then need not find one; `parse` applies it."""
    uses_locations: bool = False
    hidden: frozenset[str] = frozenset()
    """What the user asked to hide. Like `uses_locations`, this only spares a warning."""

    def warn(self, remark: str, line: int | None = None) -> None:
        warn(str(InputError(remark, self.name, line)))

    def number(self, text: str, meaning: str, line: int | None = None) -> int:
        if not (text.isascii() and text.isdigit()):
            raise InputError(f"{meaning} must be a whole number of 0 or more, not {shown(text)}", line=line)
        self.limits.check("digits", len(text), line)
        try:
            return int(text)
        except ValueError:
            raise InputError(f"{meaning} has more digits than Python converts", line=line) from None


def warn(remark: str) -> None:
    warnings.warn(remark, FormatWarning, stacklevel=3)


def shown(text: str | bytes) -> str:
    """A piece of the input, short and free of control characters."""
    start = text[:60].decode(errors="replace") if isinstance(text, bytes) else text[:60]
    return repr(start + "..." if len(text) > 60 else start)


def listed(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(map(shown, names[:_MOST_LISTED])) + (", ..." if names[_MOST_LISTED:] else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
