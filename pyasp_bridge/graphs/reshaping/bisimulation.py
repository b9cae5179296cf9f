"""Minimise an LTS by strong bisimulation. For a deterministic one, this gives the minimal automaton of its language.

Rounds over all edges at once settle a shallow graph. A deep one would need a round for each step of its depth, so
distances help out. What is left is refined state by state, where only the neighbours of a change are looked at again.
"""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.graphs.hashing import scrambled
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.lts import LTS, NumberedStates
from pyasp_bridge.models.tuning.passes import Passes

from .building import is_deterministic, like

Classes = NDArray[np.int64]


def minimised(lts: LTS, deadline: Deadline = NEVER) -> tuple[LTS, Classes]:
    """The smallest bisimilar LTS, and for each old state its new one, or -1 if it cannot be reached.

    A new state has the name of the first old one in it. All labels stay. A minimal LTS is returned itself.
    """
    reached = np.sort(breadth_first(lts).order)
    _, first, inverse = np.unique(bisimulation_classes(lts, deadline)[reached], return_index=True, return_inverse=True)
    if len(first) == len(lts.states):
        return lts, np.arange(len(first))
    classes = np.full(len(lts.states), -1)
    classes[reached] = np.argsort(np.argsort(first))[inverse]
    leaders = reached[np.sort(first)]
    is_leader = np.zeros(len(lts.states), dtype=np.bool_)
    is_leader[leaders] = True
    kept = is_leader[lts.source]
    edges = classes[lts.source[kept]], lts.label[kept], classes[lts.target[kept]]
    return like(lts, [lts.states[state] for state in leaders.tolist()], edges, int(classes[lts.initial])), classes


def bisimulation_classes(lts: LTS, deadline: Deadline = NEVER) -> Classes:
    """A number for each state, the same for two states exactly if they are bisimilar."""
    classes = _by_rounds(lts, deadline)
    return classes if _is_stable(lts, classes) else _state_by_state(lts, classes, deadline)


def _by_rounds(lts: LTS, deadline: Deadline) -> Classes:
    """Never parts bisimilar states. It may leave others together: after the last round, or where hashes clash."""
    classes, count = np.zeros(len(lts.states), dtype=np.int64), 1
    # A state that is alone in its class is settled, and its edges are dropped.
    states, source, target = np.arange(len(classes)), lts.source, lts.target
    label, may_repeat = scrambled(lts.label), not is_deterministic(lts)
    tuning = deadline.tuned(Passes)
    for turn in range(1, tuning.refining_rounds + 1):
        deadline.check()
        colours = scrambled(~classes.astype(np.uint64))
        moves = scrambled(colours.take(target) + label)
        if may_repeat:
            order = np.lexsort((moves, source))
            moves = moves[order]
            moves[1:][(moves[1:] == moves[:-1]) & (source[1:] == source[:-1])] = 0
        np.add.at(colours, source, moves)
        seems_deep = count < min(turn * tuning.few_classes_a_round, len(states) // tuning.many_states_a_class)
        if seems_deep and turn in (4, 8, 16, 32):
            colours = scrambled(colours) + _distances(lts, classes).astype(np.uint64)
        _, finer, sizes = np.unique(colours[states], return_inverse=True, return_counts=True)
        if len(sizes) == count:
            break
        classes[states] = classes.max() + 1 + finer
        states, count = states[sizes[finer] > 1], int((sizes > 1).sum())
        is_open = np.zeros(len(classes), dtype=np.bool_)
        is_open[states] = True
        if not (kept := is_open.take(source)).all():
            source, label, target = source[kept], label[kept], target[kept]
    return np.unique(classes, return_inverse=True)[1]


def _distances(lts: LTS, classes: Classes) -> NDArray[np.int64]:
    """From each state to the newest of the smallest classes, or 0 if there is no way. Bisimilar states agree on it."""
    numbers, sizes = np.unique(classes, return_counts=True)
    goal, root = np.flatnonzero(classes == numbers[sizes == sizes.min()][-1]), len(classes)
    sources, targets = np.concatenate([lts.target, np.full(len(goal), root)]), np.concatenate([lts.source, goal])
    backwards = LTS(NumberedStates(range(root + 1)), [""], sources, np.zeros(len(sources)), targets, root)
    tree = breadth_first(backwards)
    ancestor = np.where(tree.entry < 0, np.arange(root + 1), backwards.source[tree.entry])
    distances = (tree.entry >= 0).astype(np.int64)
    for _ in range(tree.depth.bit_length()):
        distances += distances[ancestor]
        ancestor = ancestor[ancestor]
    return distances[:root]


def _is_stable(lts: LTS, classes: Classes) -> bool:
    """Whether each state has all the moves of its class, a move being a label and the class that it leads to."""
    if classes.max() + 1 == len(classes):
        return True
    own = LTS(lts.states, lts.labels, lts.source, lts.label, classes[lts.target])
    joint = LTS(lts.states, lts.labels, classes[own.source], own.label, own.target)
    of_states, of_classes = (np.bincount(moves.source, minlength=len(classes)) for moves in (own, joint))
    return bool((of_states == of_classes[classes]).all())


def _state_by_state(lts: LTS, start: Classes, deadline: Deadline) -> Classes:
    """The largest part of a class keeps its number, so a state changes its class only logarithmically often."""
    every = np.arange(len(start) + 1)
    entering = np.argsort(lts.target, kind="stable")
    first_out, first_in = (np.searchsorted(ends, every).tolist() for ends in (lts.source, lts.target[entering]))
    labels, targets, sources = lts.label.tolist(), lts.target.tolist(), lts.source[entering].tolist()
    classes: list[int] = start.tolist()
    members: list[set[int]] = [set() for _ in range(max(classes) + 1)]
    for state, number in enumerate(classes):
        members[number].add(state)
    touched = set(range(len(classes)))
    while touched:
        deadline.check()
        groups: dict[int, dict[frozenset[tuple[int, int]], set[int]]] = defaultdict(lambda: defaultdict(set))
        for state in touched:
            if len(members[classes[state]]) > 1:
                edges = range(first_out[state], first_out[state + 1])
                groups[classes[state]][frozenset([(labels[e], classes[targets[e]]) for e in edges])].add(state)
        touched = set()
        for number, by_moves in groups.items():
            # Those not touched still have the moves that the whole class had, and no other state has these.
            untouched = members[number]
            for part in by_moves.values():
                untouched -= part
            parts = [untouched, *by_moves.values()]
            members[number] = largest = max(parts, key=len)
            for part in parts:
                if part and part is not largest:
                    for state in part:
                        classes[state] = len(members)
                        touched.update(sources[first_in[state] : first_in[state + 1]])
                    members.append(part)
    return np.array(classes)
