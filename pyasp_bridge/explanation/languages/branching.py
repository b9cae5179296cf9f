"""Why a nondeterministic LTS is bisimilar to no net that has one transition a label."""

from collections import deque

import numpy as np

from pyasp_bridge.explanation.wording.phrases import Names
from pyasp_bridge.graphs.partition import Partition
from pyasp_bridge.graphs.reshaping.building import like
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.explanation import Explanation, Multipliers
from pyasp_bridge.models.lts import LTS

from .naming import named_by_words

# A word, as its last label and the word before that.
_Word = tuple[int, "_Word"] | None


def reason_for_branching(lts: LTS, deadline: Deadline) -> tuple[LTS, Explanation]:
    """For an LTS that stays nondeterministic when minimised. The witness is part of the path that is returned too."""
    word, able, unable = _uneven_ends(lts, deadline)
    steps = np.arange(len(word))
    path = named_by_words(like(lts, [""] * (len(word) + 1), (steps, word, steps + 1)))
    edge = before, label, _ = path.states[-2], lts.labels[word[-1]], path.states[-1]
    names, spelled = Names(lts), Names(path).state(len(word) - 1)
    summary = (
        f"the word {spelled} leads to state {names.state(able)}, which enables {names.label(word[-1])}, "
        f"and to state {names.state(unable)}, which does not"
    )
    step = f"With one transition a label, {spelled} leads to one marking, which would have to be bisimilar to both."
    return path, Explanation(
        summary,
        minimal=True,
        edges=(edge,),
        disabled=((before, label),),
        steps=(step,),
        multipliers=Multipliers(enabled={edge: 1}, disabled={(before, label): 1}),
    )


def _uneven_ends(lts: LTS, deadline: Deadline) -> tuple[list[int], int, int]:
    """A word, and two states that all but its last label lead to, of which only the first enables that label.

    States that one word leads to are merged, as Hopcroft and Karp do, so that few pairs are looked at.
    """
    moves: list[dict[int, list[int]]] = [{} for _ in range(len(lts.states))]
    for source, label, target in zip(lts.source.tolist(), lts.label.tolist(), lts.target.tolist(), strict=True):
        moves[source].setdefault(label, []).append(target)
    merged, seen = Partition(), set()
    queue: deque[tuple[int, int, _Word]] = deque([(lts.initial, lts.initial, None)])
    while queue:
        deadline.check()
        state, other, word = queue.popleft()
        if state == other and state not in seen:
            seen.add(state)
            for label, ends in moves[state].items():
                queue += ((first, end, (label, word)) for end in ends for first in (end, ends[0]))
        elif merged.join(state, other):
            for label in sorted(moves[state].keys() ^ moves[other].keys()):
                able, unable = (state, other) if label in moves[state] else (other, state)
                return _spelled((label, word)), able, unable
            queue += ((ends[0], moves[other][label][0], (label, word)) for label, ends in moves[state].items())
    raise InternalError("the LTS was held to be nondeterministic up to bisimulation, but no word shows it")


def _spelled(word: _Word) -> list[int]:
    backwards = []
    while word:
        label, word = word
        backwards.append(label)
    return backwards[::-1]
