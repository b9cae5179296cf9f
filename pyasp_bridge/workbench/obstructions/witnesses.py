"""The minimal witnesses of the unsolvable instances, each once up to names, and how many instances have each as a part.

Where the instances of one size are very many, the later ones are explained only if they have none of the known
witnesses as a part. So every unsolvable instance has one of those listed, though not all that it has are listed.
"""

from collections import Counter
from functools import cache

from pyasp_bridge.explanation.witnesses.recheck import recheck
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.instances import PART_SIZES, SIFTING, Sifting
from pyasp_bridge.workbench.claims.oracle import ANY_NET, Oracles
from pyasp_bridge.workbench.claims.questions import Query
from pyasp_bridge.workbench.instances.bounds import Bounds
from pyasp_bridge.workbench.instances.instance import NO_EDGE, Instance
from pyasp_bridge.workbench.instances.reach import Watcher
from pyasp_bridge.workbench.listing import Listing

from .obstruction import Obstruction, Obstructions
from .parts import Batch, Pattern


def minimal_witnesses(
    bounds: Bounds, target: Target, budget: Run, watcher: Watcher, tuning: Sifting = SIFTING
) -> Obstructions:
    """For a narrower class than all nets, instances without any net are left out: they would drown the others."""
    listing, search = Listing(bounds, None, target != ANY_NET, budget), _Search(target, budget, tuning.explained)
    stopped = listing.visit(search.add, watcher)
    return Obstructions(str(listing.source), target, search.counted(), search.unsolvable, search.undecided, stopped)


class _Search:
    def __init__(self, target: Target, budget: Run, most_explained: int) -> None:
        self._most_explained = most_explained
        self._target, self._budget, self._oracles = target, budget, Oracles(budget=budget)
        self._patterns: dict[Obstruction, Pattern] = {}
        self._explained: Counter[tuple[int, int]] = Counter()
        self._batches: list[Batch] = []
        self._latest: list[Instance] = []
        self._is_valid = cache(_is_valid)
        self.unsolvable = self.undecided = 0

    def add(self, instance: Instance) -> None:
        size, alone = instance.size[:2], Batch([instance])
        occurring = (known for known in self._patterns if self._occurrences(known, alone))
        try:
            if self._explained[size] < self._most_explained or not any(occurring):
                if self._oracles.of(instance).answer(Query(self._target)):
                    return
                self._explained[size] += 1
                self._keep_if_new(Obstruction(instance, self._target, budget=self._budget))
        except UndecidedError:
            self._budget.check()
            self.undecided += 1
            return
        self.unsolvable += 1
        if self._latest and (self._latest[0].size[:2] != size or len(self._latest) == PART_SIZES.batch):
            self._close_batch()
        self._latest.append(instance)

    def counted(self) -> list[Obstruction]:
        if self._latest:
            self._close_batch()
        for known in self._patterns:
            known.occurrences = sum(self._occurrences(known, batch) for batch in self._batches)
        return list(self._patterns)

    def _keep_if_new(self, found: Obstruction) -> None:
        if not any(map(found.is_renamed, self._patterns)):
            self._patterns[found] = _pattern(found)

    def _close_batch(self) -> None:
        self._batches.append(Batch(self._latest))
        self._latest = []

    def _occurrences(self, known: Obstruction, batch: Batch) -> int:
        count = batch.count(self._patterns[known])
        return count if count and self._is_valid(known, batch.labels) else 0


def _pattern(obstruction: Obstruction) -> Pattern:
    """An example's states are numbered breadth first, so in their order most slots touch an earlier one."""
    witness, number = obstruction.witness, {name: at for at, name in enumerate(sorted(obstruction.labels))}
    edges = ((int(source), number[label], int(target)) for source, label, target in witness.edges)
    disabled = ((int(state), number[label], NO_EDGE) for state, label in witness.disabled)
    return Pattern(len(obstruction.states), tuple(sorted((*edges, *disabled))))


def _is_valid(obstruction: Obstruction, labels: int) -> bool:
    """In an LTS with so many labels. In a class such as mg, one that the witness does not mention may help a net."""
    if labels == obstruction.example.labels:
        return True
    states, named = sorted(obstruction.states), sorted(obstruction.labels)
    spare = (f"spare {number}" for number in range(labels - len(named)))
    lts = LTS.from_edges(obstruction.witness.edges, "0", states=["0", *states], labels=[*named, *spare])
    return bool(recheck(obstruction.witness, lts, obstruction.target))
