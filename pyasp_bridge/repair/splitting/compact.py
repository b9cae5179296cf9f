"""The search for a small net: few places, transitions and arcs together.

Its steps never depend on the clock, and a net counts only once it is complete. So a time limit cuts the list of ever
smaller nets short, and more time never gives a larger one.
"""

from collections.abc import Callable
from random import Random

from pyasp_bridge.heuristics.solution import Solution
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Drafting
from pyasp_bridge.theory.selection import Theory

from .annealing import Annealing
from .drafts import Draft
from .exact import tidied
from .grouping import Grouping
from .guesses import DRAFTS, Guesses, for_drafts
from .places import NetMaker, draft_of
from .relabelling import SplitNet
from .reworking import Reworker
from .search import ANNEALING, HEURISTICS, SplitSearch


class CompactSearch:
    """`report` hears of each smaller net. The LTS must be reachable."""

    def __init__(self, lts: LTS, target: Target, theory: Theory, run: Run, report: Callable[[SplitNet], None]) -> None:
        self.lts, self._target, self._theory, self._run, self._report = lts, target, theory, run, report
        self._tuning, self._maker, self._random = run.tuned(Drafting), NetMaker(target, theory, run), Random(0)
        self._reworker = Reworker(for_drafts(target), run, Random(0))
        self._fewest = SplitSearch(lts, target, theory, run, len(lts.labels), lambda _: None)
        self.found = list(self._fewest.found)
        """Each is smaller than the one before it."""

    @property
    def best(self) -> SplitNet | None:
        return self.found[-1] if self.found else None

    def offer(self, net: SplitNet | None) -> None:
        if net and not self._target.is_unstructured and net.is_handy(self._run):
            places = Solution(net.question, net.regions)
            places.prune(self._run)
            net = SplitNet(net.relabelling, net.question, list(places))
        if net and not (self.best and self.best.size <= net.size):
            self._run.log("a net of size %d", net.size)
            self.found.append(net)
            self._report(net)

    def run(self, *, briefly: bool = False) -> None:
        """`briefly` is for a second graph with the same behaviour. Raises UndecidedError at the time limit."""
        run, tuning, target = self._run, self._tuning, self._target
        if not len(self.lts.source) or not any(map(run.uses, HEURISTICS)):
            return
        guesses, drafts = Guesses(self.lts, target, run), []
        if briefly and guesses.is_sequential:
            return
        with run.stage(DRAFTS):
            for draft in guesses.drafts():
                self._offer_draft(draft)
                drafts.append(draft)
        work = min(tuning.annealing_an_edge * len(self.lts.source), tuning.annealing_work) / (4 if briefly else 1)
        # Drafts know neither weights nor structure.
        needs_trials = not (self.best and target.is_unstructured and (target.is_plain or target.bound == 1))
        if drafts and run.uses(ANNEALING):
            with run.stage(ANNEALING):
                drafts.insert(0, self._improved(drafts, guesses, work / 2 if needs_trials else work))
        if needs_trials and not briefly:
            self._by_trials(guesses.events, drafts)
        if self.best and not target.is_unstructured and run.uses(ANNEALING) and self.best.is_handy(run):
            with run.stage("annealing within the class"):
                self._within_class(self.best, guesses.target, work / 4)

    def _improved(self, drafts: list[Draft], guesses: Guesses, work: float) -> Draft:
        """Where a draft starts matters more than how long it is annealed, so many starts get a little each."""
        run, tuning = self._run, self._tuning
        brief = work * tuning.share_of_a_start
        starts = sorted(drafts, key=lambda draft: draft.size)[: tuning.starts]
        best = self._kept(self._merged(starts[0], guesses), starts[0])
        for start in starts:
            best = self._kept(self._annealed(start, guesses.target, 2 * brief), best)
        end = run.work + work / 2
        while run.work < end:
            varied = None
            with run.budget(min(4 * brief, end - run.work)):
                varied = guesses.varied(best, self._random)
            if varied and varied.size <= tuning.promising_factor * best.size:
                best = self._kept(self._annealed(varied, guesses.target, brief), best)
        for _ in range(2):
            best = self._kept(self._annealed(best, guesses.target, work / 8), best)
        return best

    def _merged(self, draft: Draft, guesses: Guesses) -> Draft:
        annealing = Annealing(draft, guesses.target, self._run, self._random)
        with self._run.budget(guesses.scale * self._tuning.merging_work):
            for guess in guesses.by_effects:
                annealing.merge_within(guess, self._tuning.growth_by_guess)
        annealing = Annealing(annealing.best, guesses.target, self._run, self._random)
        with self._run.budget(guesses.scale * self._tuning.merging_work / 4):
            annealing.merge_within(Grouping.unsplit(self.lts), 0)
        return annealing.best

    def _annealed(self, draft: Draft, target: Target, work: float) -> Draft:
        annealing = Annealing(draft, target, self._run, self._random)
        annealing.anneal(work)
        return annealing.best

    def _kept(self, draft: Draft, best: Draft) -> Draft:
        """The smaller of the two. One of the same size is taken too, so that the search roams."""
        if draft.size < best.size:
            draft = draft.pruned()
        if draft.size <= self._tuning.united_factor * best.size:
            # United places are hard to change, so the search goes on without them.
            self._offer_draft(self._reworker.united(draft).pruned())
        return min(draft, best, key=lambda either: either.size)

    def _offer_draft(self, draft: Draft) -> None:
        if not (self.best and self.best.size <= draft.size):
            self.offer(self._maker.of_draft(draft))

    def _by_trials(self, events: Grouping, drafts: list[Draft]) -> None:
        search = self._fewest
        search.refine(events, drafts, self._tuning.trials_work)
        if search.found:
            smallest = min(search.found, key=lambda net: net.size)
            nets = [*search.finalists(), tidied(smallest, self._run, self._tuning.trials_work / 10)]
            # What the time limit cut short is not what more time would have given.
            self._run.check()
            for net in nets:
                self.offer(net)

    def _within_class(self, net: SplitNet, target: Target, work: float) -> None:
        def admits(draft: Draft) -> bool:
            return self._maker.of_draft(draft) is not None

        if draft := draft_of(net, self._run):
            annealing = Annealing(draft, target, self._run, self._random, admits=admits)
            annealing.anneal(work)
            self.offer(self._maker.of_draft(annealing.best))
