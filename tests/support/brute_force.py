"""What a result claims, worked out for a tiny LTS in the plainest way. Nothing here is shared with the search."""

from dataclasses import replace
from itertools import product

import networkx
import numpy as np

from pyasp_bridge import LTS, Net, Place
from pyasp_bridge.verifier.structure import target_fault

from . import oracle
from .random_nets import token_game
from .splits import as_graph, every_split
from .words import bisimilar

MOST_MARKINGS = 2000


class TooLarge(Exception):
    """Brute force gives up."""


def after(lts, states, label=None, hidden=()):
    """The states that the label leads to from these, and then any hidden ones."""
    edges = list(lts.edges())
    reached = (
        set(states) if label is None else {end for source, name, end in edges if source in states and name == label}
    )
    while fresh := {end for source, name, end in edges if source in reached and name in hidden} - reached:
        reached |= fresh
    return frozenset(reached)


def ends_of(lts, word, hidden=()):
    states = after(lts, [lts.states[lts.initial]], None, hidden)
    for label in word:
        states = after(lts, states, label, hidden)
    return states


def extra_word(first, second, hidden=()):
    """A shortest word of the first LTS that the second lacks, or None."""
    words = {(ends_of(first, (), hidden), ends_of(second, (), hidden)): ()}
    queue = list(words)
    for pair in queue:
        for label in (label for label in first.labels if label not in hidden):
            later = after(first, pair[0], label, hidden), after(second, pair[1], label, hidden)
            if later[0] and later not in words:
                words[later] = (*words[pair], label)
                queue.append(later)
                if not later[1]:
                    return words[later]
    return None


def related(first, second, up_to, hidden=()):
    if up_to == "isomorphism":
        return networkx.is_isomorphic(as_graph(first), as_graph(second), dict.__eq__, dict.__eq__)
    if up_to == "bisimulation":
        return bisimilar(first, second)
    return not extra_word(second, first, hidden) and (up_to == "inclusion" or not extra_word(first, second, hidden))


def solves(net, lts, target, up_to, hidden=()):
    """An unbounded net solves nothing."""
    graph = token_game(net, 10 * len(lts.states) + 200, target.bound)
    if graph is None or not related(graph, lts, up_to, hidden):
        return False
    return not target_fault(net, target.for_transitions({name: net.labels.get(name, name) for name in net.transitions}))


def state_machine(lts):
    """A place for each state and a transition for each edge. Labels that no edge has wait on an empty place."""
    edges = {f"t{number}": edge for number, edge in enumerate(lts.edges())}
    dead = [label for index, label in enumerate(lts.labels) if index not in lts.label]
    places = [Place("never", 0, dict.fromkeys(dead, 1))] if dead else []
    for index, state in enumerate(lts.states):
        arcs = ({name: 1 for name, edge in edges.items() if edge[end] == state} for end in (0, 2))
        places.append(Place(state, int(index == lts.initial), *arcs))
    return Net((*edges, *dead), tuple(places), {name: label for name, (_, label, _) in edges.items()})


def size(net):
    return len(net.places) + len(net.transitions) + sum(len(p.consume) + len(p.produce) for p in net.places)


def without_a_place(net):
    return [replace(net, places=tuple(p for p in net.places if p is not place)) for place in net.places]


def with_a_lighter_side_condition(net):
    for place in net.places:
        for name in place.consume.keys() & place.produce.keys():
            arcs = (
                {t: w - (t == name) for t, w in side.items() if w > (t == name)}
                for side in (place.consume, place.produce)
            )
            lighter = Place(place.name, place.tokens, *arcs)
            yield replace(net, places=tuple(lighter if p is place else p for p in net.places))


def specification(lts, up_to, hidden=()):
    """What a bounded net with one transition a label must do, or None if none can, whatever its places."""
    if up_to == "isomorphism":
        return oracle.Spec.of_lts(lts) if oracle.is_reachable(lts) else None
    labels = tuple(label for label in lts.labels if label not in hidden)
    # The tree of all words. Where a word returns to the same states it can be repeated, so it changes no marking.
    paths, edges, disabled = [{ends_of(lts, (), hidden): "0"}], [], []
    for path in paths:
        states, here = list(path.items())[-1]
        for label in labels:
            if not (later := after(lts, states, label, hidden)):
                disabled.append((here, label))
                continue
            edges.append((here, label, path.get(later, str(len(paths)))))
            paths += [] if later in path else [path | {later: str(len(paths))}]
        if len(paths) > 24:
            raise TooLarge
    if up_to == "bisimulation" and not bisimilar(lts, LTS.from_edges(edges, "0", states=["0"])):
        return None
    return oracle.Spec(labels, tuple(edges), tuple(disabled), (), "0")


def solvable(lts, target, up_to, hidden=()):
    spec = specification(lts, up_to, hidden)
    return spec is not None and oracle.satisfiable(spec, target)


def split_with_fewer(lts, target, up_to, transitions):
    """A split of the LTS as it stands that has a net with fewer transitions than these, or None."""
    dead = [label for index, label in enumerate(lts.labels) if index not in lts.label]
    for split in every_split(lts):
        split = LTS.from_edges(split.edges(), lts.states[lts.initial], states=lts.states, labels=[*dead, *split.labels])
        located = target.for_transitions({name: name.partition("#")[0] for name in split.labels})
        if len(split.labels) < transitions and solvable(split, located, up_to):
            return split
    return None


def light_places(lts, target, one_marking_a_state, hidden=()):
    """Each place of the target that lets the LTS fire, with its fewest tokens.

    These are all that matter to a plain or safe target or one of bound 2. Otherwise weights above 2 are left out.
    """
    labels = tuple(label for label in lts.labels if label not in hidden)
    heaviest = 1 if target.is_plain else 2
    for effects in product(range(-heaviest, heaviest + 1), repeat=len(labels)):
        effect = dict(zip(labels, effects, strict=True))
        if (gains := _least_gains(lts, effect, one_marking_a_state)) is None:
            continue
        for taken in product(*(range(max(0, -change), heaviest + 1 - max(0, change)) for change in effects)):
            consume = dict(zip(labels, taken, strict=True))
            produce = {label: consume[label] + effect[label] for label in labels}
            tokens = max([0, *(consume.get(label, 0) - gains[s] for s, label, _ in lts.edges() if s in gains)])
            arcs = ({label: weight for label, weight in side.items() if weight} for side in (consume, produce))
            place = Place("p", tokens + -tokens % target.marking_multiple, *arcs)
            if not target_fault(Net(labels, (place,)), target):
                yield place


def _least_gains(lts, effect, one_marking_a_state):
    """For each reachable state the least effect of a path to it. None if there is no least, or no single one."""
    gains, edges = {lts.states[lts.initial]: 0}, list(lts.edges())
    for _ in range(len(lts.states) + 1):
        before = dict(gains)
        for source, label, end in edges:
            if source in gains:
                gain = gains[source] + effect.get(label, 0)
                if one_marking_a_state and gains.get(end, gain) != gain:
                    return None
                gains[end] = min(gain, gains.get(end, gain))
    return gains if gains == before else None


def graph_of_bounded_places(labels, places, bound):
    """The reachability graph of the net of these places, less those that no bounded net of them has.

    A place that overflows beside all the others does so beside fewer too, since these allow more.
    """
    start = np.array([place.tokens for place in places], dtype=int)
    consume, produce = (
        {label: np.array([getattr(place, side).get(label, 0) for place in places], dtype=int) for label in labels}
        for side in ("consume", "produce")
    )
    paths, numbers, edges = [[start]], {start.tobytes(): 0}, []
    for number, (*earlier, marking) in enumerate(paths):
        overflows = marking > bound if bound else np.zeros(len(places), dtype=bool)
        for old in earlier:
            overflows |= (marking >= old).all() & (marking > old)
        if overflows.any():
            return graph_of_bounded_places(
                labels, [p for p, full in zip(places, overflows, strict=True) if not full], bound
            )
        if len(paths) > MOST_MARKINGS:
            raise TooLarge
        for label in labels:
            if (marking >= consume[label]).all():
                later = marking - consume[label] + produce[label]
                if numbers.setdefault(later.tobytes(), len(paths)) == len(paths):
                    paths.append([*earlier, marking, later])
                edges.append((number, label, numbers[later.tobytes()]))
    return LTS.from_edges(edges, "0", states=["0"], labels=labels)
