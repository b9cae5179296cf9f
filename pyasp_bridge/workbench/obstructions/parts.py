"""Which instances have a given part, under any names? The question is put to many instances at once."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from pyasp_bridge.workbench.instances.instance import NO_EDGE, Instance

_Renaming = dict[int, int]


class Pattern(NamedTuple):
    states: int
    slots: tuple[tuple[int, int, int], ...]
    """Source, label and target of each edge. A disabled label has the target NO_EDGE."""


class Batch:
    """Instances with the same numbers of states and labels. A set of them is the bits of one integer."""

    def __init__(self, instances: Sequence[Instance]) -> None:
        self.states, self.labels, _ = instances[0].size
        self._all = (1 << len(instances)) - 1
        self._having: list[dict[int, int]] = [defaultdict(int) for _ in instances[0].table]
        """For each slot of the table and each target, the instances that have it there."""
        for number, instance in enumerate(instances):
            for having, target in zip(self._having, instance.table, strict=True):
                having[target] |= 1 << number

    def count(self, pattern: Pattern) -> int:
        """Different states of the pattern must be different in the instance, and so must labels."""
        if pattern.states > self.states:
            return 0
        return self._matching(pattern.slots, {NO_EDGE: NO_EDGE}, {}, self._all).bit_count()

    def _matching(self, slots: Sequence[tuple[int, int, int]], states: _Renaming, labels: _Renaming, among: int) -> int:
        """The instances in which the renamings so far can be extended to these slots."""
        if not slots:
            return among
        (source, label, target), left = slots[0], among
        for with_source in _extended(states, source, self.states):
            for with_label in _extended(labels, label, self.labels):
                for image, having in self._having[with_source[source] * self.labels + with_label[label]].items():
                    if having & left and _may_rename(with_source, target, image):
                        left ^= self._matching(slots[1:], with_source | {target: image}, with_label, having & left)
                        if not left:
                            return among
        return among ^ left


def _extended(renaming: _Renaming, name: int, images: int) -> list[_Renaming]:
    if name in renaming:
        return [renaming]
    return [renaming | {name: image} for image in range(images) if image not in renaming.values()]


def _may_rename(renaming: _Renaming, name: int, image: int) -> bool:
    return renaming[name] == image if name in renaming else image not in renaming.values()
