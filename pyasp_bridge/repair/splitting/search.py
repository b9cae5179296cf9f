"""The search for a split with few transitions. It holds a valid net from the start, where the class has one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import Theory

from .counts import Counts, Shape
from .diamonds import events
from .exact import ExactTrials, pruned, tidied
from .grouping import Grouping
from .merging import LocalSearch
from .places import finest_split, solution_of, state_machine
from .quick import QuickTrials
from .relabelling import Solution
from .safe_merges import SafeMerges

# The most work for the stages. A stage that spends its own on a first split still has a quarter to improve it.
_ALL_STAGES = 26 * SECOND
_FIRST_SPLIT = 12 * SECOND
_PLAIN_STAGE = 10 * SECOND
_STAGE = 8 * SECOND
_TIDYING = 3 * SECOND
# A search that has gained nothing for this much work an edge is ended.
_PATIENCE = SECOND / 100
_MOST_PATIENCE = 2 * SECOND
# With more events than this, the linear programs are too many, so the edges are first merged without them.
_MANY_EVENTS = 600
# Splitting from the labels down pays on graphs up to this size.
_FEW_EDGES = 3000
# A state machine's sets of states take the square of this many bits.
_MOST_STATES = 30_000


class SplitSearch:
    """It stops early at `enough` transitions. `report` hears of each gain. The LTS must be reachable."""

    def __init__(
        self, lts: LTS, target: Target, theory: Theory, run: Run, enough: int, report: Callable[[int], None]
    ) -> None:
        self.lts, self._target, self._theory, self._report = lts, target, theory, report
        self._run, self._idle = run, len(lts.labels) - len(np.unique(lts.label))
        self._enough = enough - self._idle
        self._patience = min(_PATIENCE * len(lts.source), _MOST_PATIENCE)
        self._finalists: list[Solution] = []
        self._events = finest_split(lts, target.pure)
        self.offer(state_machine(lts, target, theory, run))

    @property
    def best(self) -> Solution | None:
        return self._finalists[-1] if self._finalists else None

    def offer(self, solution: Solution | None) -> None:
        if solution and not (self.best and self.best.transitions < solution.transitions):
            self._finalists = [*(old for old in self._finalists if old.transitions == solution.transitions), solution]
            self._report(solution.transitions)

    def run(self) -> None:
        """Raises UndecidedError at the time limit."""
        if len(self.lts.source):
            with self._run.budget(_ALL_STAGES):
                self._stages()

    def _stages(self) -> None:
        target, run = self._target, self._run
        with run.budget(_STAGE):
            self._events = events(self.lts, run)
        exact = ExactTrials(target, self._theory, self._events, run, self.offer)
        plain = Shape(pure=target.pure, bound=target.bound)
        weighted = not (target.is_plain or target.pure or target.bound == 1)
        shapes = [plain, *[replace(plain, weighted=True)] * weighted]
        # Concurrency alone often tells the transitions apart.
        if len(self._events) <= _MANY_EVENTS:
            with run.budget(_STAGE):
                exact.solves(self._events)
        if target.is_unstructured:
            self._through(shapes)
        else:
            self._quickly(replace(plain, free_choice=True), None, _STAGE / 2, exact)
        shapes_suffice = (target.is_plain and target.is_exactly("equal_conflicts")) or target.is_unstructured
        shapes_suffice &= target.is_plain or target.bound == 1 or (weighted and target.bound is None)
        if not shapes_suffice or target.marking_multiple > 1 or target.locations:
            self._exactly(exact, shapes)

    def tidiest(self) -> Solution | None:
        """Of the first and the last nets with the fewest transitions, the one that tidies best."""
        finalists = self._finalists[:1] + self._finalists[1:][-2:]
        tidy = [tidied(solution, self._run, _TIDYING / len(finalists)) for solution in finalists]
        if self._target.is_unstructured and self._run.remaining():
            tidy += (pruned(solution, self._run) for solution in finalists)
        return min(tidy, key=lambda solution: solution.size, default=None)

    @property
    def _is_done(self) -> bool:
        return self.best is not None and len(self.best.grouping) <= self._enough

    def _through(self, shapes: list[Shape]) -> None:
        """Plain places first, so that weights come in only where they save transitions."""
        counts = None
        for shape, work in zip(shapes, (_PLAIN_STAGE, _STAGE), strict=False):
            counts = self._quickly(shape, counts, work, None)

    def _quickly(self, shape: Shape, known: Counts | None, work: float, exact: ExactTrials | None) -> Counts | None:
        if self._is_done:
            return None
        trials = QuickTrials(shape, self._events, self._run)
        search = LocalSearch(trials, self._events, self._run, self._enough, self._report_for(exact))
        try:
            since = self._run.work
            first = replace(known, shape=shape) if known else self._first_split(trials, work)
            with self._run.budget(max(work / 4, work + since - self._run.work)):
                search.descend(first)
                if known and len(self._events) <= _MANY_EVENTS:
                    search.descend(trials.repaired(self._events))
                if len(self.lts.source) <= _FEW_EDGES:
                    search.descend(trials.repaired(Grouping.unsplit(self.lts)))
                search.explore(self._patience)
        finally:
            # At the time limit too, the best split so far must become a net.
            found = search.best
            is_gain = found and not (self.best and len(self.best.grouping) < len(found.grouping))
            solution = solution_of(found, self._target, self._theory, self._run) if found and is_gain else None
            self.offer(solution)
        if found and is_gain and exact and not solution:
            with self._run.budget(_STAGE):
                exact.solves(found.grouping)
        return found

    def _report_for(self, exact: ExactTrials | None) -> Callable[[int], None]:
        """Where the class has yet to judge a split, its size is no news."""
        return lambda groups: None if exact else self._report(groups + self._idle)

    def _first_split(self, trials: QuickTrials, work: float) -> Counts | None:
        run, counts = self._run, None
        if trials.shape.free_choice or len(self._events) <= _MANY_EVENTS:
            with run.budget(work if trials.shape.free_choice or trials.shape.weighted else _FIRST_SPLIT):
                counts = trials.repaired(self._events)
        if not (counts or trials.shape.free_choice) and len(self.lts.states) <= _MOST_STATES:
            merges = SafeMerges(self.lts, run)
            with run.budget(_STAGE / 2):
                merges.run(self._events)
            with run.budget(_STAGE / 2):
                counts = trials.completed(merges.grouping(), merges.tokens())
        return counts

    def _exactly(self, exact: ExactTrials, shapes: list[Shape]) -> None:
        """The class may allow what no quick shape has, and may even admit a split made with no regard to it."""
        run, loose = self._run, None
        if self._is_done:
            return
        if not self._target.is_unstructured:
            trials = QuickTrials(shapes[-1], self._events, run)
            free = LocalSearch(trials, self._events, run, self._enough, lambda _: None)
            with run.budget(_STAGE / 4):
                free.descend(loose := trials.repaired(self._events))
            with run.budget(_STAGE / 4):
                if free.best and exact.solves(free.best.grouping):
                    loose = None
        search = LocalSearch(exact, self._events, run, self._enough, lambda _: None)
        if loose and not (self.best and len(self.best.grouping) <= len(loose.grouping)):
            with run.budget(_STAGE / 2):
                exact.repaired(loose.grouping, loose)
        with run.budget(_STAGE):
            if self.best and not self._is_done:
                search.descend(exact.counts_of(self.best), 2 * self._patience)
                search.explore(self._patience)
