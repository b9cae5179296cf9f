"""The exact search among splits: asp/splitting/choice.lp proposes one, and each failure comes back as a cut."""

from collections.abc import Iterator

import numpy as np

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.solvers.asp import Core, Program
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.selection import Theory

from .cuts import Cut, CutFinder
from .grouping import Grouping
from .relabelling import SplitNet


class SplitChooser:
    def __init__(self, lts: LTS, target: Target, theory: Theory, run: Run) -> None:
        self._lts, self._run = lts, run
        self._finder = CutFinder(target, theory, run)
        self.cuts: list[Cut] = []
        self.chosen = set(
            range(len(lts.source)) if len(lts.source) <= run.tuned(Splitting).edges_chosen_at_once else ()
        )
        self._program: Program | None = None
        self._limits: set[int] = set()

    def find(self, most: int | None = None) -> SplitNet | None:
        """A net with at most this many transitions. None is a proof that there is none; a limit is UndecidedError."""
        while (grouping := self._choice(most)) is not None:
            self._run.stats["splits tried"] += 1
            is_part = 0 < len(self.chosen) <= min(self._run.tuned(Splitting).few_chosen, len(self._lts.source) - 1)
            outcome = (is_part and self._finder.within(grouping, sorted(self.chosen))) or self._finder.outcome(grouping)
            if isinstance(outcome, SplitNet):
                return outcome
            self.cuts.append(outcome)
            if not outcome.edges <= self.chosen:
                self.chosen |= outcome.edges
                self._program = None
            elif self._program:
                self._program.ground([("cut", len(self.cuts) - 1)], self._cut_facts(len(self.cuts) - 1))
        return None

    def _choice(self, most: int | None) -> Grouping | None:
        program = self._program = self._program or self._fresh_program()
        if most is not None and most not in self._limits:
            self._limits.add(most)
            program.ground([("limit", most)])
        answer = program.solve([] if most is None else [("at_most", most)])
        if isinstance(answer, Core):
            return None
        # An edge that was not chosen goes with the first chosen one of its label.
        keys, chosen = ~np.arange(len(self._lts.labels)), sorted(self.chosen, reverse=True)
        keys[self._lts.label[chosen]] = chosen
        keys = keys[self._lts.label]
        for edge, first in answer.numbers("belongs"):
            keys[edge] = first
        return Grouping(self._lts, keys)

    def _fresh_program(self) -> Program:
        lts, numbers = self._lts, range(len(self.cuts))
        if int((np.bincount(lts.label[sorted(self.chosen)]) ** 2).sum()) > self._run.tuned(Splitting).most_pairs_chosen:
            raise UndecidedError("there are too many splits to go through")
        facts: list[Term] = [("label", label) for label in range(len(lts.labels))]
        facts += [("edge", e, int(lts.source[e]), int(lts.label[e]), int(lts.target[e])) for e in sorted(self.chosen)]
        program = Program([asp_file("splitting/choice.lp")], facts, self._run, options=["--heuristic=Domain"])
        program.ground([("cut", n) for n in numbers], (fact for n in numbers for fact in self._cut_facts(n)))
        self._limits.clear()
        return program

    def _cut_facts(self, number: int) -> Iterator[Term]:
        cut = self.cuts[number]
        yield from (("joined", number, *pair) for pair in sorted(cut.joined))
        yield from (("parted", number, *pair) for pair in sorted(cut.parted))
