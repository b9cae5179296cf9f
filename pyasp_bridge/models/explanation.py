"""Why no net exists."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Explanation:
    """A reason in words, and a witness: a part of the LTS that no net of the class meets.

    The witness is `edges` that must fire, (state, label) pairs that must be `disabled`, and pairs of states that
    must be `distinct`. It is `minimal` if dropping any one item is known to make it satisfiable.
    """

    summary: str
    rules: tuple[str, ...] = ()
    minimal: bool = False
    edges: tuple[tuple[str, str, str], ...] = ()
    disabled: tuple[tuple[str, str], ...] = ()
    distinct: tuple[tuple[str, str], ...] = ()
    steps: tuple[str, ...] = ()
    """The argument, one sentence or equation at a time."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "summary": self.summary,
            "rules": list(self.rules),
            "minimal": self.minimal,
            "edges": [list(edge) for edge in self.edges],
            "disabled": [list(pair) for pair in self.disabled],
            "distinct": [list(pair) for pair in self.distinct],
            "steps": list(self.steps),
        }
