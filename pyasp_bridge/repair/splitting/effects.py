"""Find the transitions of a concurrent net again, from its events, by linear algebra alone.

Each event has an unknown effect on the marking, and the effects add up to zero around every cycle. To merge two events
is one more equation. Given the cycles a1 b1 c and a2 b2 c, the equation a1 = a2 implies b1 = b2. So an equation is the
likelier the more pairs it merges, and the more alike the surroundings of these are. It is refused if two states would
get the same marking. Whether places exist that disable each transition is left to the caller.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from random import Random

import numpy as np

from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.splitting import Drafting

from .grouping import Grouping, Numbers

_PRIME = 2**61 - 1
_CYCLES_AT_ONCE = 1000


def merged_by_effects(events: Grouping, run: Run) -> Iterator[Grouping]:
    """For each of some falling levels, the split once no equation with that much evidence is left."""
    effects, surroundings, refused = _Effects(events, run), _Surroundings(events, run), set[tuple[int, int]]()
    equations, tuning = _equations(effects, surroundings), run.tuned(Drafting)
    for level in tuning.levels_of_evidence:
        while equations := [(evidence, pairs) for evidence, pairs in equations if refused.isdisjoint(pairs)]:
            if (best := equations[0][0]) < level:
                break
            # To weigh them anew is dear, so a batch takes all that come near the best, or a share of all.
            least = min(tuning.batch_near_best * best, equations[int(tuning.batch_share * len(equations))][0])
            for evidence, pairs in equations:
                if evidence < max(level, least):
                    break
                if not effects.equate(*pairs[0]):
                    refused.add(pairs[0])
            equations = _equations(effects, surroundings)
        yield Grouping(events.lts, effects.groups()[events.of_edge])


def _equations(effects: "_Effects", surroundings: "_Surroundings") -> list[tuple[float, list[tuple[int, int]]]]:
    """Each as its evidence and the pairs that it merges, the likeliest first."""
    values = effects.values.tolist()
    evidence: dict[int, float] = defaultdict(float)
    pairs: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for pair, likeness in surroundings.alike(effects.groups()).items():
        difference = (values[pair[0]] - values[pair[1]]) % _PRIME
        if direction := min(difference, _PRIME - difference):
            evidence[direction] += likeness**2
            pairs[direction].append(pair)
    return [(evidence[direction], pairs[direction]) for direction in sorted(evidence, key=lambda d: -evidence[d])]


class _Effects:
    """Each effect as a combination of some that are free. `values` is a random solution, modulo a prime."""

    def __init__(self, events: Grouping, run: Run) -> None:
        self._events, self._run, lts, random = events, run, events.lts, Random(0)
        self._terms = [{event: 1} for event in range(len(events))]
        self._users = [{event} for event in range(len(events))]
        self._free = [random.randrange(_PRIME) for _ in self._terms]
        # The last value stays 0: it is the step into the initial state.
        self.values = np.array([*self._free, 0])
        tree = breadth_first(lts)
        self._step = np.where(tree.entry < 0, len(events), events.of_edge[tree.entry])
        self._ancestors = [np.where(tree.entry < 0, lts.initial, lts.source[tree.entry])]
        while 1 << len(self._ancestors) < tree.depth:
            self._ancestors.append(self._ancestors[-1][self._ancestors[-1]])
        while chords := self._open_chords():
            for edge in chords[:_CYCLES_AT_ONCE]:
                cycle = Counter([int(events.of_edge[edge]), *self._path(int(lts.source[edge]))])
                cycle.subtract(self._path(int(lts.target[edge])))
                self._impose(cycle, keep_apart=False)

    def groups(self) -> Numbers:
        """For each event, the first with its label and its effect."""
        events, first = self._events, dict[tuple[int, int], int]()
        keys = zip(events.label.tolist(), self.values.tolist(), strict=False)
        return np.array([first.setdefault(key, event) for event, key in enumerate(keys)])

    def equate(self, one: int, other: int) -> bool:
        return self._impose({one: 1, other: -1}, keep_apart=True)

    def _impose(self, zero: Mapping[int, int], *, keep_apart: bool) -> bool:
        """Eliminate a free effect, so that this combination of events changes nothing."""
        total: dict[int, int] = defaultdict(int)
        for event, times in zero.items():
            for free, factor in self._terms[event].items() if times else ():
                total[free] += times * factor
        self._run.spend(10 + 0.6 * len(zero) + 0.6 * len(total))
        if not (row := {free: factor for free, factor in total.items() if factor % _PRIME}):
            return True
        pivot = min(row, key=lambda free: len(self._users[free]))
        inverse, users = pow(row[pivot], -1, _PRIME), list(self._users[pivot])
        row = {free: factor * inverse % _PRIME for free, factor in row.items()}
        excess, values = sum(factor * self._free[free] for free, factor in row.items()), self.values.copy()
        values[users] = [(int(values[event]) - self._terms[event][pivot] * excess) % _PRIME for event in users]
        if keep_apart and not np.diff(np.sort(self._markings(values))).all():
            return False
        self._run.spend(15 + len(users) * (1 + 0.5 * len(row)))
        self.values = values
        for event in users:
            terms, times = self._terms[event], self._terms[event][pivot]
            for free, factor in row.items():
                terms[free] = (terms.get(free, 0) - times * factor) % _PRIME
                self._users[free].add(event)
                if not terms[free]:
                    del terms[free]
                    self._users[free].remove(event)
        return True

    def _open_chords(self) -> list[int]:
        """An edge for each kind of cycle whose values do not yet add up to zero."""
        lts, markings = self._events.lts, self._markings(self.values)
        self._run.spend(100 + 0.15 * len(lts.source))
        excess = (markings[lts.source] + self.values[self._events.of_edge] - markings[lts.target]) % _PRIME
        kinds, edges = np.unique(excess, return_index=True)
        return sorted(edges[kinds != 0].tolist())

    def _markings(self, values: Numbers) -> Numbers:
        self._run.spend(len(self._ancestors) * (8 + 0.007 * len(self._step)))
        sums: Numbers = values[self._step]
        for ancestor in self._ancestors:
            sums += sums.take(ancestor)
            sums -= _PRIME * (sums >= _PRIME)
        return sums

    def _path(self, state: int) -> Iterator[int]:
        step, parent = self._step.data, self._ancestors[0].data
        while state != self._events.lts.initial:
            yield step[state]
            state = parent[state]


class _Surroundings:
    """For each event, those that it enables and disables, and the same with all edges reversed."""

    def __init__(self, events: Grouping, run: Run) -> None:
        self._events, self._run, lts = events, run, events.lts
        run.spend(5 * len(lts.source))
        ahead, behind = ([set[int]() for _ in lts.states] for _ in range(2))
        edges = list(zip(lts.source.tolist(), events.of_edge.tolist(), lts.target.tolist(), strict=True))
        for source, event, target in edges:
            ahead[source].add(event)
            behind[target].add(event)
        near = [[set[int]() for _ in range(4)] for _ in range(len(events))]
        for source, event, target in edges:
            enabled, disabled, before, beside = near[event]
            enabled |= ahead[target] - ahead[source]
            disabled |= ahead[source] - ahead[target] - {event}
            before |= behind[source] - behind[target]
            beside |= behind[target] - behind[source] - {event}
        self._traits = {
            event: {4 * other + kind for kind in range(4) for other in near[event][kind]}
            for event in range(len(events))
        }

    def alike(self, groups: Numbers) -> dict[tuple[int, int], float]:
        """Pairs of groups with one label, with the share of their surroundings that they have in common."""
        label, leader, merged = self._events.label.tolist(), groups.tolist(), defaultdict[int, set[int]](set)
        for event, own in self._traits.items():
            merged[leader[event]].update(4 * leader[trait // 4] + trait % 4 for trait in own)
        self._traits = merged
        self._run.check()
        # A neighbour with the same label counts half as much as the very same one.
        by_label = {group: sorted({~(4 * label[t // 4] + t % 4) for t in own}) for group, own in merged.items()}
        traits = {group: own.union(by_label[group]) for group, own in merged.items()}
        sharing = defaultdict(list)
        for group in sorted(traits, key=by_label.__getitem__):
            self._run.spend(2 * len(traits[group]))
            for trait in traits[group]:
                sharing[label[group], trait].append(group)
        pairs = {pair for row in sharing.values() for apart in (1, 2) for pair in zip(row, row[apart:], strict=False)}
        likeness = {}
        for one, other in sorted(pairs):
            self._run.spend(7)
            common = len(traits[one] & traits[other])
            likeness[min(one, other), max(one, other)] = common / (len(traits[one]) + len(traits[other]) - common)
        return likeness
