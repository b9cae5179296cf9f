"""The answer to a synthesis question."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from .explanation import Explanation
from .lts import LTS
from .net import Net
from .notebook import ShownInNotebooks
from .split import Size, Split
from .target import Constants, Target

Verdict = Literal["solvable", "unsolvable", "unknown"]

# The version of every JSON document that petrasp writes.
JSON_VERSION = 1


@dataclass(frozen=True)
class Result(ShownInNotebooks):
    """A verified `net` if the verdict is "solvable", an `explanation` if it is "unsolvable", else neither."""

    verdict: Verdict
    target: Target
    lts: LTS | None = field(default=None, repr=False, compare=False)
    net: Net | None = None
    explanation: Explanation | None = None
    alternatives: tuple[Net, ...] = ()
    """Further verified nets with other preset structures, if more than one solution was asked for."""
    fewest_places: bool | None = None
    """Whether no net has fewer places was proved; None unless minimising was asked for."""
    caused_by_user_rules: bool = False
    """The verdict is "unsolvable" only under rules that the user added: without them there is a net."""
    notes: tuple[str, ...] = ()
    """Remarks for the reader, such as the limit behind an "unknown"."""
    stats: Mapping[str, int] = field(default_factory=dict, repr=False, compare=False)
    up_to: str = "isomorphism"
    """How the net's reachability graph must relate to the LTS: "isomorphism", "bisimulation" or "language"."""
    hidden: tuple[str, ...] = ()
    """The labels that were made silent."""
    exact: bool | None = None
    """Whether an over-approximation stands in that relation to the LTS after all; None for any other result."""
    extra_word: tuple[str, ...] | None = None
    """A shortest word that an over-approximation adds, if it adds any."""
    split: Split | None = None
    """The count of transitions, if labels were allowed to be split and a net was found."""
    constants: Constants = field(default=(), repr=False, compare=False)
    """What -c set in a user's class file."""
    size: Size | None = None
    """The places, transitions and arcs of a split or compact net, beside the size of the state machine."""

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        document = {
            "version": JSON_VERSION,
            "verdict": self.verdict,
            "class": self.target.net_class,
            "side_conditions": self.target.side_conditions_dict(),
            "net": self.net and self.net.to_dict(),
            "explanation": self.explanation and self.explanation.to_dict(),
            "alternatives": [net.to_dict() for net in self.alternatives],
            "fewest_places": self.fewest_places,
            "caused_by_user_rules": self.caused_by_user_rules,
            "notes": list(self.notes),
            "up_to": self.up_to,
            "hidden": list(self.hidden),
            "split": self.split and self.split.to_dict(),
            "exact": self.exact,
            "extra_word": None if self.extra_word is None else list(self.extra_word),
        }
        if self.size:
            document["size"] = self.size.to_dict()
        explained = [label.to_dict() for label in self.split.labels] if self.split else []
        return document | {"split_labels": explained} if explained else document
