"""A split as an LTS of its own, whose labels are the transitions, and the nets that solve it."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import verified_net
from pyasp_bridge.theory.selection import Theory

from .grouping import Grouping


class Relabelling:
    """The transitions of a split label a are a/1, a/2 and so on. A label that never occurs keeps its one transition."""

    def __init__(self, grouping: Grouping) -> None:
        self.grouping, whole = grouping, grouping.lts
        idle = np.setdiff1d(np.arange(len(whole.labels)), grouping.label)
        label = np.concatenate((grouping.label, idle))
        order = np.lexsort((np.concatenate((grouping.first, idle)), label))
        self.transition_of = np.argsort(order)[: len(grouping)]
        """For each group."""
        self.labels = _named([whole.labels[index] for index in label[order].tolist()])
        """For each transition."""
        transition = self.transition_of[grouping.of_edge]
        self.origin = np.lexsort((whole.target, transition, whole.source))
        """For each edge, its index in the LTS that was split."""
        self.lts = LTS(whole.states, self.labels, whole.source, transition, whole.target, whole.initial)

    @cached_property
    def spec(self) -> Specification:
        """For a deterministic split of a reachable LTS. It outlives the limits of the run."""
        spec = Specification.of_whole(self.lts)
        assert isinstance(spec, Specification), "a split is deterministic and reachable"
        return spec

    def question(self, target: Target, theory: Theory, run: Run) -> Question:
        return Question(self.spec, target.for_transitions(self.labels), theory, run=run)

    def labelled(self, net: Net) -> Net:
        return replace(net, labels={name: label for name, label in self.labels.items() if name != label})


@dataclass(frozen=True, eq=False)
class SplitNet:
    """Regions that solve a split."""

    relabelling: Relabelling
    question: Question
    regions: list[Region]

    @property
    def grouping(self) -> Grouping:
        return self.relabelling.grouping

    @property
    def transitions(self) -> int:
        return len(self.relabelling.labels)

    @cached_property
    def size(self) -> int:
        return self.transitions + sum(1 + len(region.consume) + len(region.produce) for region in self.regions)

    @property
    def weighted_size(self) -> int:
        """A heavy arc counts for more."""
        weights = (weight for r in self.regions for arcs in (r.consume, r.produce) for weight in arcs.values())
        return self.size + sum(weight.bit_length() - 1 for weight in weights)

    def is_handy(self, run: Run) -> bool:
        """Whether the tokens of all places in all states are few enough to be kept."""
        return len(self.regions) * len(self.grouping.lts.states) <= run.tuned(Splitting).most_cells

    def net(self, run: Run) -> Net:
        """Verified against the split LTS."""
        return self.relabelling.labelled(verified_net(replace(self.question, run=run), self.regions))


def setup_work(grouping: Grouping) -> float:
    """Of a search for regions of the split."""
    return 2000 + 100 * len(grouping) + 2 * len(grouping.of_edge)


def _named(labels: list[str]) -> dict[str, str]:
    copies, numbers = Counter(labels), {label: count(1) for label in labels}
    names = (
        label if copies[label] == 1 else next(name for n in numbers[label] if (name := f"{label}/{n}") not in copies)
        for label in labels
    )
    return dict(zip(names, labels, strict=True))
