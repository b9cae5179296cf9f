"""What is asked of synthesis, beside an LTS and a target."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pyasp_bridge.models.equivalence import check_up_to, up_to_for
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS


@dataclass(frozen=True)
class SynthesisOptions:
    """How closely the net must match, and what is wanted beyond a verdict and one net."""

    minimal_witness: bool = False
    verdict_alone: bool = False
    """No time is spent on a witness that the search does not leave behind anyway."""
    needs_witness: bool = False
    """As much is spent on finding a witness as for a minimal one, because more rests on it."""
    fewest_places: bool = False
    solutions: int = 1
    rule_statistics: bool = False
    all_problems: bool = False
    wider_classes: bool = True
    """Whether a minimal witness comes with the classes that do solve the LTS."""
    up_to: str = ""
    """Empty for whatever suits the input, until `suited_to` settles it."""
    hide: tuple[str, ...] = ()
    over_approximate: bool = False
    limits: Limits = DEFAULT_LIMITS
    """For the graphs that are built on the way."""
    split: bool = False
    """Several transitions may carry one label. `fewest_places` then asks for the fewest transitions."""
    compact: bool = False
    """Labels are split wherever that makes the net smaller."""
    progress: Callable[[int, int], None] | None = None
    """Hears the best split's transitions so far, or with `compact` its size, and how many transitions are needed."""

    def __post_init__(self) -> None:
        if not isinstance(self.solutions, int) or self.solutions < 1:
            raise InputError(f"the number of solutions must be a whole number, at least 1, not {self.solutions!r}")
        if self.may_split and self.over_approximate:
            raise InputError("a split net has the behaviour exactly, so there is nothing to over-approximate")
        if self.compact and self.fewest_places:
            raise InputError("a compact net has a small size, and cannot also have the fewest places or transitions")
        if self.up_to:
            check_up_to(self.up_to, self.hide)

    @property
    def may_split(self) -> bool:
        return self.split or self.compact

    def suited_to(self, lts: LTS) -> "SynthesisOptions":
        return replace(self, up_to=up_to_for(lts, self.up_to))


def default_class(over_approximate: bool, compact: bool = False) -> str:
    """The usual default has no least net, and leaves little room for a small one."""
    return "general" if over_approximate else "plain" if compact else "brac"
