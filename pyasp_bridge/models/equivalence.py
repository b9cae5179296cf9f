"""The ways in which a net may have to match an LTS."""

from collections.abc import Collection, Iterable, Sequence

from .errors import InputError
from .lts import LTS

# The finest first.
EQUIVALENCES = ("isomorphism", "bisimulation", "language")
# Under inclusion, the net can do every word of the LTS, and perhaps more.
COMPARISONS = (*EQUIVALENCES, "inclusion")


def up_to_for(lts: LTS, up_to: str | None) -> str:
    """The states of an input that was given as a language mean nothing."""
    return up_to or ("language" if lts.is_language else "isomorphism")


def names_of(given: str | Iterable[str]) -> tuple[str, ...]:
    """One name is not to be taken for its letters."""
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given))


def check_up_to(up_to: str, hidden: Collection[str] = (), choices: Sequence[str] = EQUIVALENCES) -> None:
    if up_to not in choices:
        raise InputError(f"up_to must be one of {', '.join(choices)}, not {up_to!r}")
    if hidden and up_to not in ("language", "inclusion"):
        raise InputError(f"a label can be hidden only --up-to language, not up to {up_to}")
