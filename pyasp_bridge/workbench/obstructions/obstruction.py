"""An obstruction, and those of all instances within bounds."""

import operator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import networkx as nx

from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.result import JSON_VERSION, Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import DEFINITIONS_ONLY
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.reach import Stop
from pyasp_bridge.workbench.instances.words import spelt

_ROLES = {"edges": ("source", "label", "target"), "disabled": ("state", "label"), "distinct": ("apart", "apart")}


@dataclass(eq=False)
class Obstruction:
    """The minimal witness of an unsolvable `example`, or for a word all of it."""

    example: Instance
    target: Target
    is_word: bool = False
    budget: Run = field(default_factory=Run)
    occurrences: int = 0
    """The instances of which it is a part, under any names."""

    @cached_property
    def result(self) -> Result:
        """No rule is loaded, so a new one changes no witness. Raises UndecidedError at a limit."""
        options = SynthesisOptions(minimal_witness=True, wider_classes=False)
        result = answer(self.example.to_lts(), self.target, DEFINITIONS_ONLY, self.budget, options)
        if result.net:
            raise InternalError(f"two searches disagree on {self.target} for the LTS {list(self.example.edges())}")
        if not (result.explanation and (self.is_word or result.explanation.minimal)):
            raise UndecidedError("no minimal witness was found")
        return result

    @property
    def witness(self) -> Explanation:
        assert self.result.explanation
        return self.result.explanation

    @cached_property
    def states(self) -> set[str]:
        ends = (state for source, _, target in self.witness.edges for state in (source, target))
        apart = (state for pair in self.witness.distinct for state in pair)
        return {*ends, *apart, *(state for state, _ in self.witness.disabled)}

    @cached_property
    def labels(self) -> set[str]:
        return {item[1] for item in (*self.witness.edges, *self.witness.disabled)}

    @property
    def size(self) -> tuple[int, ...]:
        """The length of a word, or states and labels."""
        return self.example.size[2:] if self.is_word else (len(self.states), len(self.labels))

    def is_renamed(self, other: "Obstruction") -> bool:
        """Whether the witnesses differ only in the names of states and labels."""
        if self._degrees != other._degrees:
            return False
        return bool(nx.is_isomorphic(self._graph, other._graph, edge_match=operator.eq))

    @cached_property
    def _graph(self) -> Any:
        """Each item of the witness is a node, which is joined to its states and its label."""
        graph = nx.MultiDiGraph()
        for kind, roles in _ROLES.items():
            for item in getattr(self.witness, kind):
                for role, name in zip(roles, item, strict=True):
                    graph.add_edge((kind, item), ("label" if role == "label" else "state", name), key=role)
        return graph

    @cached_property
    def _degrees(self) -> list[list[str]]:
        return sorted(sorted(role for *_, role in self._graph.in_edges(node, keys=True)) for node in self._graph)

    def to_dict(self) -> dict[str, Any]:
        record = {"version": JSON_VERSION, "occurrences": self.occurrences, **self.example.to_dict()}
        if self.is_word:
            return record | {"word": spelt(self.example)}
        explanation = self.witness.to_dict()
        return record | {"witness": {key: explanation[key] for key in ("summary", *_ROLES)}}


@dataclass
class Obstructions:
    scope: str
    target: Target
    found: list[Obstruction] = field(default_factory=list)
    unsolvable: int | None = None
    """How many instances they account for, if these were gone through one by one."""
    undecided: int = 0
    stopped: Stop | None = None

    def most_frequent_first(self) -> list[Obstruction]:
        return sorted(self.found, key=lambda obstruction: -obstruction.occurrences)
