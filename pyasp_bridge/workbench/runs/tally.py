"""What was found for one claim, in a shard or in a whole run."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from pyasp_bridge.workbench.instances.instance import Instance


@dataclass
class Tally:
    """Counting stops with the first counterexample, so the totals do not depend on how the work was divided."""

    instances: int = 0
    met_premise: int = 0
    undecided: int = 0
    premises: Counter[str] = field(default_factory=Counter)
    """For each argument of premise/1, the instances that derived it."""
    counterexample: Instance | None = None

    @property
    def verdict(self) -> str:
        if self.counterexample:
            return "refuted"
        return "undecided" if self.undecided else "holds" if self.met_premise else "vacuous"

    def add(self, later: "Tally") -> None:
        if not self.counterexample:
            self.instances += later.instances
            self.met_premise += later.met_premise
            self.undecided += later.undecided
            self.premises += later.premises
            self.counterexample = later.counterexample

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Tally":
        """The inverse of `vars`, after a trip through JSON."""
        premises = Counter({term: int(count) for term, count in stored["premises"].items()})
        tally = cls(int(stored["instances"]), int(stored["met_premise"]), int(stored["undecided"]), premises)
        if stored["counterexample"]:
            labels, table, state_names, label_names = stored["counterexample"]
            tally.counterexample = Instance(int(labels), tuple(table), tuple(state_names), tuple(label_names))
        return tally
