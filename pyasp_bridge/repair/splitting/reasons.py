"""Why each split label is split, and which edges went to which of its transitions."""

from collections.abc import Iterator
from contextlib import suppress
from math import inf

import numpy as np

from pyasp_bridge.explanation.minimal_reason import minimal_reason, minimal_reason_for_defect
from pyasp_bridge.explanation.witnesses.cores import WitnessCheck
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import solve
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.explanation import Edge, Explanation
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.split import SplitLabel
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.theory.selection import Theory

from .grouping import Grouping
from .relabelling import Relabelling, SplitNet


def explained(solution: SplitNet, target: Target, theory: Theory, run: Run) -> tuple[SplitNet, tuple[SplitLabel, ...]]:
    """The reason is a witness for the same split with that one label whole. Where there is none, a net gains by it."""
    end = inf if run.is_set else run.work + run.tuned(Splitting).reasons_work
    while True:
        grouping, reasons = solution.grouping, {}
        split = np.flatnonzero(np.bincount(grouping.label) > 1).tolist()
        for done, label in enumerate(split):
            whole = Grouping(grouping.lts, np.where(grouping.lts.label == label, -1, grouping.of_edge))
            shares = min(len(split) - done, run.tuned(Splitting).reason_shares)
            share = run.with_time_limit(run.remaining() / shares) if run.is_set else run
            with run.budget((end - run.work) / shares), suppress(UndecidedError):
                share.check()
                outcome = _outcome(Relabelling(whole), target, theory, share)
                if isinstance(outcome, SplitNet):
                    solution = outcome
                    break
                reasons[label] = outcome
        else:
            return solution, tuple(_split_labels(solution.relabelling, split, reasons))


def _outcome(relabelling: Relabelling, target: Target, theory: Theory, run: Run) -> SplitNet | Explanation:
    lts, target = relabelling.lts, target.for_transitions(relabelling.labels)
    spec = Specification.of_whole(lts, run)
    if not isinstance(spec, Specification):
        return minimal_reason_for_defect(WitnessCheck(lts, target, theory, run), spec)
    question = Question(spec, target, theory, run=run)
    if isinstance(outcome := solve(question), list):
        return SplitNet(relabelling, question, outcome)
    return minimal_reason(question, outcome, with_wider=False)


def _split_labels(relabelling: Relabelling, split: list[int], reasons: dict[int, Explanation]) -> Iterator[SplitLabel]:
    labels = relabelling.grouping.lts.labels
    edges: dict[str, list[Edge]] = {transition: [] for transition in relabelling.labels}
    for source, transition, end in relabelling.lts.edges():
        edges[transition].append((source, relabelling.labels[transition], end))
    own: dict[str, dict[str, tuple[Edge, ...]]] = {labels[label]: {} for label in split}
    for transition, label in relabelling.labels.items():
        own.get(label, {})[transition] = tuple(edges[transition])
    return (SplitLabel(labels[label], own[labels[label]], reasons.get(label)) for label in split)
