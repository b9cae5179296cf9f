"""Ask the exact search about a split. It knows every class, and takes a hundred times as long as a quick trial."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pyasp_bridge.explanation.first_reason import outline
from pyasp_bridge.explanation.witnesses.witness import used_by
from pyasp_bridge.heuristics import decide
from pyasp_bridge.heuristics.tidying import Tidier, Tidying
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.regions.conditions import Disabled
from pyasp_bridge.synthesis.question import Failure, Question
from pyasp_bridge.theory.selection import Theory

from .conflicts import with_free_conflicts
from .counts import Counts, PlaceKind
from .grouping import Grouping
from .quick import QuickTrials
from .relabelling import Relabelling, SplitNet, setup_work


class ExactTrials:
    """`on_solution` hears of every net that is found. A quick trial with no regard to the class goes first."""

    def __init__(
        self, target: Target, theory: Theory, events: Grouping, run: Run, on_solution: Callable[[SplitNet], None]
    ) -> None:
        self._target, self._theory, self._events, self._run = target, theory, events, run
        self._on_solution = on_solution
        self._quick = QuickTrials(PlaceKind(weighted=not target.is_plain), events, run)
        self._solved: dict[bytes, bool] = {}
        self.merges_rivals = not target.is_unstructured

    def attempt(self, grouping: Grouping, known: Counts) -> Counts | None:
        if self._solved.get(grouping.identity) is False:
            return None
        counts = self._quick.attempt(grouping, known)
        return counts if counts and self.solves(grouping) else None

    def solves(self, grouping: Grouping) -> bool:
        """False proves nothing."""
        if grouping.identity not in self._solved:
            self._outcome(grouping)
        return self._solved[grouping.identity]

    def repaired(self, grouping: Grouping, known: Counts | None = None) -> Counts | None:
        """This split or a finer one. Each failure splits the transitions that its witness cannot disable."""
        while counts := self._quick.repaired(grouping, known):
            grouping, known = counts.grouping, counts
            if self._solved.get(grouping.identity) is not None:
                return counts if self._solved[grouping.identity] else None
            if not (failed := self._outcome(grouping)):
                return counts if self._solved[grouping.identity] else None
            finer = None
            with self._run.budget(self._run.tuned(Splitting).exact_trial_work), suppress(UndecidedError):
                finer = self._refined(*failed)
            if finer is None:
                return None
            grouping = finer
        return None

    def counts_of(self, solution: SplitNet) -> Counts:
        self._run.spend(0.1 * len(solution.grouping.of_edge) * len(solution.regions))
        tokens = np.zeros((len(solution.grouping.lts.states), len(solution.regions)), dtype=np.int64)
        for column, region in enumerate(solution.regions):
            if region.tokens.dtype != object:
                tokens[:, column] = region.tokens
        return Counts.of(solution.grouping, self._quick.kind, tokens)

    def _outcome(self, grouping: Grouping) -> tuple[Relabelling, Question, Failure] | None:
        """The failure, if the search ends in one."""
        self._solved[grouping.identity] = False
        self._run.spend(setup_work(grouping))
        if len(grouping) > self._run.tuned(Splitting).most_transitions_for_regions:
            return None
        relabelling = Relabelling(grouping)
        question = relabelling.question(self._target, self._theory, self._run)
        with self._run.budget(self._run.tuned(Splitting).exact_trial_work), suppress(UndecidedError):
            if not isinstance(outcome := decide(question), list):
                return relabelling, question, outcome
            self._solved[grouping.identity] = True
            self._on_solution(SplitNet(relabelling, question, outcome))
        return None

    def _refined(self, relabelling: Relabelling, question: Question, failure: Failure) -> Grouping | None:
        grouping = relabelling.grouping
        self._run.spend(2 * setup_work(grouping))
        used = used_by(question.spec, failure)
        if not (witness := used if used.problems else outline(question, failure).witness):
            return None
        transition = relabelling.transition_of[grouping.of_edge]
        blamed = np.isin(transition, [problem.label for problem in witness.problems if isinstance(problem, Disabled)])
        shown = np.isin(grouping.of_edge, grouping.of_edge[relabelling.origin[list(witness.edges)]])
        parts = [self._events.of_edge, with_free_conflicts(grouping, self._run, rounds=1).of_edge]
        parts.append(np.arange(len(transition)))
        ways = (grouping.refined(np.where(among, part, -1)) for part in parts for among in (blamed, shown))
        return next((finer for finer in ways if len(finer) > len(grouping)), None)


def tidied(net: SplitNet, run: Run, work: float) -> SplitNet:
    """As tidy as this much work makes it."""
    if not (run.uses(Tidying.name) and net.is_handy(run)):
        return net
    question = replace(net.question, run=run)
    tidier = Tidier(question, question.new_finder(), net.regions)
    with run.budget(work), suppress(UndecidedError):
        tidier.run()
    return replace(net, regions=tidier.regions)
