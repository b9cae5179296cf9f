"""The states and edges that show a relation between labels."""

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.regions.conditions import Disabled

from .witness import Witness


class RelationExamples:
    """Picks examples, at states already picked where it can. Together they are a candidate for a witness."""

    def __init__(self, spec: Specification) -> None:
        self._spec = spec
        self._picked: list[int] = []
        self.witness = Witness()

    def conflict(self, *pairs: tuple[int, int]) -> tuple[int, int]:
        """For one of the pairs, an edge of its first label, and its second label, which that edge disables."""
        spec = self._spec
        options = []
        for fired, other in pairs:
            if spec.enabling.disables[fired, other]:
                disabled, after = spec.where_disabled(other), spec.targets_of(fired)
                edges = spec.edges_of(fired)[~disabled.take(spec.sources_of(fired)) & disabled.take(after)]
                # Where the label fires again, the same state shows that it is enabled without the other.
                again = edges[~spec.where_disabled(fired).take(spec.lts.target[edges])]
                options.append((not len(again), self._pick(again if len(again) else edges), other))
        _, edge, other = min(options)
        source, target = int(spec.lts.source[edge]), int(spec.lts.target[edge])
        self._picked += target, source
        self.witness |= Witness.of((edge, self._edge_at(source, other)), [Disabled(target, other)])
        return edge, other

    def alone(self, enabled: int, disabled: int) -> int:
        """A state that enables one label and not the other."""
        spec = self._spec
        edge = self._pick(spec.edges_of(enabled)[spec.where_disabled(disabled).take(spec.sources_of(enabled))])
        state = int(spec.lts.source[edge])
        self._picked.append(state)
        self.witness |= Witness((edge,), (Disabled(state, disabled),))
        return state

    def edge_of(self, label: int, *, looping: bool) -> int:
        spec, edges = self._spec, self._spec.edges_of(label)
        edge = self._pick(edges[spec.sources_of(label) == spec.targets_of(label)] if looping else edges)
        self.witness |= Witness((edge,))
        return edge

    def everything_among(self, labels: list[int]) -> None:
        enabling = self._spec.enabling
        occurring = [label for label in labels if enabling.occurs[label]]
        tables = enabling.disables, enabling.implies
        linked = {a: {b for b in occurring if any(t[a, b] or t[b, a] for t in tables)} for a in occurring}
        pairs = [(a, b) for a in occurring for b in occurring if a != b]
        for a, b in pairs:
            if a < b and (enabling.disables[a, b] or enabling.disables[b, a]):
                self.conflict((a, b), (b, a))
        for a, b in pairs:
            if linked[a] & linked[b] and not enabling.implies[a, b]:
                self.alone(a, b)
        for label in occurring:
            if enabling.self_loop[label]:
                self.edge_of(label, looping=True)

    def independence_among(self, labels: list[int]) -> None:
        """Also for labels that no rule spells out as related, each one without each other."""
        enabling = self._spec.enabling
        for a, b in permutations([label for label in labels if enabling.occurs[label]], 2):
            if not enabling.implies[a, b]:
                self.alone(a, b)

    def _pick(self, edges: NDArray[np.int64]) -> int:
        sources = self._spec.lts.source[edges]
        for state in self._picked:
            # The edges of one label are sorted by source.
            if (at := int(sources.searchsorted(state))) < len(edges) and sources[at] == state:
                return int(edges[at])
        return int(edges[0])

    def _edge_at(self, state: int, label: int) -> int:
        return int(self._spec.edges_of(label)[self._spec.sources_of(label).searchsorted(state)])
