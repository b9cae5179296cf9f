"""The search for a split with few transitions. It holds a valid net from the start, where the class has one."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from random import Random

import numpy as np

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Drafting, Splitting
from pyasp_bridge.theory.selection import Theory

from .annealing import Annealing
from .counts import Counts, PlaceKind
from .drafts import Draft
from .exact import ExactTrials, tidied
from .grouping import Grouping
from .guesses import DRAFTS, EFFECTS, UNIONS, Guesses, for_drafts
from .merging import LocalSearch
from .places import NetMaker, draft_of
from .quick import QuickTrials
from .relabelling import SplitNet
from .reworking import Reworker

ANNEALING, QUICK_TRIALS, EXACT_TRIALS = "annealing", "quick trials", "exact trials"
HEURISTICS = (DRAFTS, EFFECTS, UNIONS, ANNEALING, QUICK_TRIALS, EXACT_TRIALS)
# More than any merge adds to the size.
_FEWEST_FIRST = 1_000_000


class SplitSearch:
    """It stops early at `enough` transitions. `report` hears of each gain. The LTS must be reachable."""

    def __init__(
        self, lts: LTS, target: Target, theory: Theory, run: Run, enough: int, report: Callable[[int], None]
    ) -> None:
        self.lts, self._target, self._theory, self._run, self._report = lts, target, theory, run, report
        self._tuning, self._maker = run.tuned(Splitting), NetMaker(target, theory, run)
        self._idle = len(lts.labels) - len(np.unique(lts.label))
        self._enough = enough - self._idle
        self._patience = min(self._tuning.patience_an_edge * len(lts.source), self._tuning.most_patience)
        self.found: list[SplitNet] = []
        """None is worse than one before it."""
        self.offer(self._maker.state_machine(lts))

    @property
    def best(self) -> SplitNet | None:
        return self.found[-1] if self.found else None

    def offer(self, net: SplitNet | None) -> None:
        if net and not (self.best and self.best.transitions < net.transitions):
            self._run.log("a net with %d transitions", net.transitions, detail=True)
            self.found.append(net)
            self._report(net.transitions)

    def run(self, *, briefly: bool = False) -> None:
        """`briefly` is for a second graph with the same behaviour. Raises UndecidedError at the time limit."""
        if not len(self.lts.source) or not any(map(self._run.uses, HEURISTICS)):
            return
        guesses, drafts = Guesses(self.lts, self._target, self._run), []
        if briefly and guesses.is_sequential:
            return
        with self._run.stage(DRAFTS):
            for draft in guesses.drafts():
                self.offer(self._maker.of_draft(draft))
                drafts.append(draft)
                if self._is_done:
                    break
            drafts.sort(key=lambda draft: (len(draft.changes), draft.size))
        if self._target.is_unstructured and drafts and not (briefly or self._is_done):
            with self._run.stage("merging drafts"):
                drafts = [self._merged(drafts, guesses)]
        if not briefly:
            self.refine(guesses.events, drafts, self._tuning.trials_work)

    def refine(self, events: Grouping, drafts: list[Draft], work: float) -> None:
        """By linear programs and the exact search, which find what drafts do not: weights, and a class's structure."""
        target, run, tuning = self._target, self._run, self._tuning
        exact = ExactTrials(target, self._theory, events, run, self.offer)
        plain = PlaceKind(pure=target.pure, bound=target.bound)
        weighted = not (target.is_plain or target.pure or target.bound == 1)
        kinds = [plain, *[replace(plain, weighted=True)] * weighted]
        is_small = len(self.lts.states) <= tuning.most_states_for_programs
        with run.budget(work):
            # Concurrency alone often tells the transitions apart.
            for grouping in (*(draft.grouping for draft in drafts[:2] if not target.is_unstructured), events):
                if run.uses(EXACT_TRIALS) and self._is_gain(grouping) and len(grouping) <= tuning.many_events:
                    exact.solves(grouping)
            if is_small and run.uses(QUICK_TRIALS) and target.is_unstructured:
                is_handy = drafts and len(drafts[0].effects) * len(self.lts.source) <= tuning.most_cells
                counts = _counts_of(drafts[0], plain) if is_handy else None
                # Plain places first, so that weights come in only where they save transitions.
                for kind in kinds:
                    counts = self._quickly(kind, counts, events, None)
            elif is_small and run.uses(QUICK_TRIALS):
                self._quickly(replace(plain, free_choice=True), None, events, exact)
            if is_small and run.uses(EXACT_TRIALS) and not _quick_trials_suffice(target):
                with run.stage(EXACT_TRIALS):
                    self._exactly(exact, kinds[-1], events)

    def finalists(self) -> list[SplitNet]:
        """The smallest that can be made of the first and the last nets with the fewest transitions."""
        fewest = [net for net in self.found if net.transitions == self.found[-1].transitions]
        fewest = fewest[:1] + fewest[1:][-2:]
        work = self._tuning.tidying_work / len(fewest)
        with self._run.stage("tidying"):
            tidy = [tidied(net, self._run, work) for net in fewest]
            tidy += filter(None, (self._annealed(net, work) for net in fewest))
        return [min(tidy, key=lambda net: (net.transitions, net.weighted_size))]

    def _annealed(self, net: SplitNet, work: float) -> SplitNet | None:
        """Tidying saves places at the price of arcs, which may be a bad bargain."""
        run, tuning = self._run, self._run.tuned(Drafting)
        if not (self._target.is_unstructured and run.uses(ANNEALING) and net.is_handy(run)):
            return None
        with suppress(UndecidedError):
            if draft := draft_of(net, run):
                annealing = Annealing(draft.pruned(), for_drafts(self._target), run, Random(0), premium=_FEWEST_FIRST)
                annealing.anneal(min(work, tuning.polishing_an_edge * len(self.lts.source)))
                united = Reworker(for_drafts(self._target), run, Random(0)).united(annealing.best.pruned())
                return self._maker.of_draft(united.pruned())
        return None

    @property
    def _is_done(self) -> bool:
        return self.best is not None and len(self.best.grouping) <= self._enough

    def _is_gain(self, grouping: Grouping) -> bool:
        return not (self.best and len(self.best.grouping) < len(grouping))

    def _merged(self, drafts: list[Draft], guesses: Guesses) -> Draft:
        """Cheap merges go first: they follow the structure of the system, which leaves room for more."""
        run, tuning = self._run, self._run.tuned(Drafting)
        annealing = Annealing(drafts[0], guesses.target, run, Random(0), premium=_FEWEST_FIRST)
        labels = Grouping.unsplit(self.lts)
        try:
            with run.budget(guesses.scale * tuning.merging_work):
                for guess in guesses.by_effects:
                    annealing.merge_within(guess, tuning.growth_by_guess)
                for most_growth in (*tuning.growth_by_pass, math.inf):
                    annealing.merge_within(labels, most_growth)
        finally:
            # At the time limit too, the best draft so far must become a net.
            self.offer(NetMaker(self._target, self._theory, run.with_time_limit(None)).of_draft(annealing.best))
        return annealing.best

    def _quickly(
        self, kind: PlaceKind, known: Counts | None, events: Grouping, exact: ExactTrials | None
    ) -> Counts | None:
        if self._is_done:
            return None
        run, tuning = self._run, self._tuning
        trials = QuickTrials(kind, events, run)
        # Where the class has yet to judge a split, its size is no news.
        search = LocalSearch(
            trials, events, run, self._enough, lambda n: None if exact else self._report(n + self._idle)
        )
        try:
            with run.stage(QUICK_TRIALS), run.budget(tuning.free_choice_work if exact else tuning.stage_work):
                search.descend(known and replace(known, kind=kind))
                if kind.free_choice or len(events) <= tuning.many_events:
                    search.descend(trials.repaired(events))
                if len(self.lts.source) <= tuning.few_edges:
                    search.descend(trials.repaired(Grouping.unsplit(self.lts)))
                search.explore(self._patience)
        finally:
            found = search.best if search.best and self._is_gain(search.best.grouping) else None
            net = NetMaker(self._target, self._theory, run.with_time_limit(None)).of_counts(found) if found else None
            self.offer(net)
        if found and exact and not net:
            exact.solves(found.grouping)
        return search.best

    def _exactly(self, exact: ExactTrials, kind: PlaceKind, events: Grouping) -> None:
        """The class may allow what no kind of quick place has, and may even admit a split made with no regard to it."""
        run, work, loose = self._run, self._tuning.stage_work, None
        if self._is_done:
            return
        if not self._target.is_unstructured:
            trials = QuickTrials(kind, events, run)
            free = LocalSearch(trials, events, run, self._enough, lambda _: None)
            with run.budget(work / 4):
                free.descend(loose := trials.repaired(events))
            with run.budget(work / 4):
                if free.best and exact.solves(free.best.grouping):
                    loose = None
        if loose and not (self.best and len(self.best.grouping) <= len(loose.grouping)):
            with run.budget(work / 2):
                exact.repaired(loose.grouping, loose)
        search = LocalSearch(exact, events, run, self._enough, lambda _: None)
        with run.budget(work):
            if self.best and self.best.is_handy(run) and not self._is_done:
                search.descend(exact.counts_of(self.best), 2 * self._patience)
                search.explore(self._patience)


def _quick_trials_suffice(target: Target) -> bool:
    """Whether the target allows no place that they cannot build. Of classes, they know free choices alone."""
    knows_structure = target.is_unstructured or (target.is_plain and target.is_exactly("equal_conflicts"))
    knows_weights = target.is_plain or target.bound == 1 or not (target.pure or target.bound)
    return knows_structure and knows_weights and target.marking_multiple == 1 and not target.locations


def _counts_of(draft: Draft, kind: PlaceKind) -> Counts:
    columns = [place.tokens for place in draft.effects]
    return Counts.of(draft.grouping, kind, np.array(columns).reshape(-1, len(draft.lts.states)).T)
