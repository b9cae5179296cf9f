"""Synthesis in which several transitions may carry one label. The method is in docs/splitting.md."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import inf

from pyasp_bridge.explanation.first_reason import reason_for_defect
from pyasp_bridge.explanation.languages.naming import WordNames, named_by_words
from pyasp_bridge.graphs.defects import unreachable_states
from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.self_loops import without_self_loops
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.split import Size, Split, SplitLabel, size_of, state_machine_size
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.repair.splitting.bounds import forbidden_conflict, impure_loop, least_transitions
from pyasp_bridge.repair.splitting.compact import CompactSearch
from pyasp_bridge.repair.splitting.fewest import SplitChooser
from pyasp_bridge.repair.splitting.relabelling import SplitNet
from pyasp_bridge.repair.splitting.search import HEURISTICS, SplitSearch
from pyasp_bridge.theory.selection import Theory

from .exact import EXTRA_SEARCH_SECONDS
from .further_nets import other_solutions
from .languages import ONLY_BOUNDED, WORD_NAMES
from .options import SynthesisOptions
from .split_nets import Finishing
from .unsplit import unsplit_answer

_Search = SplitSearch | CompactSearch


def split_answer(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    """Raises UndecidedError if no net was found in time."""
    if options.up_to == "isomorphism" and (defect := unreachable_states(lts, breadth_first(lts))):
        return Result("unsolvable", target, lts, explanation=reason_for_defect(lts, defect))
    with run.stage("without a split"):
        whole = _without_a_split(lts, target, theory, run, options)
    # What is said of all splits must not rest on the user's rules.
    outcome = _Splitting(lts, target, replace(theory, rule_files=()), run, options, whole).outcome()
    if not isinstance(outcome, str):
        return outcome
    explanation = Explanation(outcome)
    if whole and whole.explanation:
        with suppress(UndecidedError):
            whole = unsplit_answer(lts, target, theory, run, replace(options, wider_classes=False))
        first = whole.explanation or explanation
        # The witness is that of the LTS as it stands, and its steps refer to each other by number.
        steps = (*first.steps, f"That is without a split. With one, {outcome}.") if options.minimal_witness else ()
        explanation = replace(first, steps=steps)
    explanation = replace(explanation, summary=f"no split helps: {outcome}")
    return replace(whole or Result("unsolvable", target, lts), explanation=explanation, caused_by_user_rules=False)


def _without_a_split(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result | None:
    """None if the question is left open."""
    tuning = run.tuned(Splitting)
    plainly = replace(options, fewest_places=False, minimal_witness=False, all_problems=False, verdict_alone=True)
    share, work = run, tuning.unsplit_work + tuning.unsplit_work_an_edge * len(lts.source)
    if options.compact:
        work *= tuning.unsplit_share_if_compact
    elif run.is_set:
        share, work = run.with_time_limit(run.remaining() / 2), inf
    with run.budget(work), suppress(UndecidedError):
        whole = unsplit_answer(lts, target, theory, share, plainly)
        # A net whose tidying the clock cut short could be smaller than the one that more time gives.
        return whole if run.remaining() or not options.compact else None
    return None


class _Splitting:
    def __init__(
        self, lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions, whole: Result | None
    ) -> None:
        """`whole` is the answer without a split, or None if that question was left open."""
        self._lts, self._target, self._theory, self._options, self._whole = lts, target, theory, options, whole
        self._is_exact, self._notes, self._tuning = options.up_to == "isomorphism", list[str](), run.tuned(Splitting)
        is_needed = whole is not None and not (whole.net or whole.caused_by_user_rules)
        if whole and whole.caused_by_user_rules:
            self._notes.append("your rules allow no net without a split, so this one was found without them")
        if is_needed and not self._is_exact and not target.bound:
            self._notes.append(ONLY_BOUNDED)
        try:
            self._graph = minimal(lts, options.up_to, options.hide, options.limits, run)
            self._least = least_transitions(self._graph, options.up_to)
            if options.up_to == "language":
                self._graph = named_by_words(self._graph)
        except UndecidedError:
            if not (self._may_split_as_given or (whole and whole.net)):
                raise
            # A net for the LTS as it stands has its behaviour too.
            self._graph, self._least = lts, len(lts.labels)
        self._least = max(self._least, len(self._graph.labels) + is_needed)
        # The state machine may be all that there is, and a large one takes a while to verify and print.
        self._spare_seconds = run.remaining() - self._tuning.finishing_seconds_a_part * state_machine_size(self._graph)
        self._run = run.with_time_limit(max(0, self._spare_seconds)) if run.is_set else run
        self._finishing = Finishing(lts, target, options, run)

    def outcome(self) -> Result | str:
        """A result with a net, or why no split has one."""
        unsplit = self._whole and self._whole.net
        is_late = self._spare_seconds < -self._tuning.seconds_of_grace
        if unsplit and (is_late or not self._options.compact):
            return self._unsplit()
        if is_late:
            edges = len(self._graph.source)
            raise UndecidedError(f"the time limit is too short for a net with up to {edges:,} transitions")
        search = self._search(self._graph)
        if not (search.best or unsplit) and (reason := self._obstacle()):
            return reason
        searches = [search, *map(self._search, self._other_graphs())]
        self._run_all(searches)
        search = min(searches, key=self._standing)
        if not (search.best or unsplit) and (reason := self._choose_any(search)):
            return reason
        if isinstance(search, SplitSearch):
            self._choose_fewest(search)
        if not search.best:
            return self._unsplit()
        result = self._result(search.finalists() if isinstance(search, SplitSearch) else self._ever_smaller(searches))
        assert result.net is not None
        return self._unsplit() if unsplit and size_of(unsplit) <= size_of(result.net) else result

    def _obstacle(self) -> str | None:
        if self._is_exact and self._target.pure and (reason := impure_loop(self._graph)):
            return reason
        if self._options.up_to == "language":
            return None
        return forbidden_conflict(self._graph, self._target, self._theory, self._run)

    def _search(self, graph: LTS) -> _Search:
        if self._options.compact:
            return CompactSearch(graph, self._target, self._theory, self._run, self._note_smaller)
        return SplitSearch(graph, self._target, self._theory, self._run, self._least, self._report)

    def _other_graphs(self) -> Iterator[LTS]:
        """Minimising can hide concurrency, so the input as given may split better."""
        lts, graph = self._lts, self._graph
        if self._target.pure and not self._is_exact and (graph.source == graph.target).any():
            yield without_self_loops(graph)
        is_other = (len(lts.states), len(lts.source)) != (len(graph.states), len(graph.source))
        if is_other and len(lts.source) <= self._tuning.edges_tried_as_given and self._may_split_as_given:
            yield lts

    @property
    def _may_split_as_given(self) -> bool:
        return not self._options.hide and not unreachable_states(self._lts, breadth_first(self._lts))

    def _run_all(self, searches: list[_Search]) -> None:
        try:
            for search in searches:
                if self._options.compact or min(map(self._standing, searches)) > self._least:
                    is_second = search.lts is self._lts and search is not searches[0]
                    with self._run.stage(f"splitting a graph of {len(search.lts.source):,} edges"):
                        search.run(briefly=is_second and len(search.lts.source) > self._tuning.edges_searched_as_given)
        except UndecidedError:
            self._notes.append("the time limit was reached, so this is the best net that had been found by then")

    def _standing(self, search: _Search) -> float:
        return inf if search.best is None else search.best.size if self._options.compact else search.best.transitions

    @staticmethod
    def _ever_smaller(searches: list[_Search]) -> list[SplitNet]:
        return sorted((net for search in searches for net in search.found), key=lambda net: -net.size)

    def _choose_any(self, search: _Search) -> str | None:
        """Go through all splits for a first net. The result says why there is none."""
        chooser = SplitChooser(search.lts, self._target, self._theory, self._run)
        with self._run.stage("choosing a split"), self._run.budget(self._work(self._tuning.choosing_work)):
            if found := chooser.find():
                search.offer(found)
                return None
            if self._is_exact:
                return "however the edges are grouped into transitions, some part of the LTS rules a net out"
            raise UndecidedError("no split of the minimal LTS has a net, but a larger graph with its behaviour may")
        raise UndecidedError("no split with a net was found in the work that is allowed without a time limit")

    def _choose_fewest(self, search: SplitSearch) -> None:
        """Go through all splits with ever more transitions, if that is asked for or is all there is to do."""
        if self._options.fewest_places:
            run, work = self._extra(), inf
        elif not any(map(self._run.uses, HEURISTICS)):
            run, work = self._run, self._work(self._tuning.choosing_work_alone)
        else:
            return
        chooser, most = SplitChooser(search.lts, self._target, self._theory, run), self._least
        with run.stage("choosing the fewest transitions"), run.budget(work), suppress(UndecidedError):
            while most < self._standing(search) and not (found := chooser.find(most)):
                most += 1
                self._least = most if self._is_exact else self._least
                self._report(int(self._standing(search)))
            if most < self._standing(search):
                search.offer(found)
        if self._standing(search) == most > self._least:
            states = len(search.lts.states)
            self._notes.append(f"no split of this graph of {states:,} states has fewer, but another's may")

    def _unsplit(self) -> Result:
        whole = self._whole
        assert whole is not None and whole.net is not None
        count = len(whole.net.transitions)
        return self._sized(replace(whole, split=Split(count, count), notes=(*whole.notes, *self._notes)))

    def _result(self, candidates: list[SplitNet]) -> Result:
        labels: tuple[SplitLabel, ...] = ()
        if self._options.minimal_witness:
            from pyasp_bridge.repair.splitting.reasons import explained

            found, labels = explained(candidates[-1], self._target, self._theory, self._run)
            candidates = [found]
            self._notes += [WORD_NAMES] * isinstance(found.grouping.lts.states, WordNames)
        found, net = self._finishing.smallest(candidates)
        if self._whole is None and found.transitions > len(found.grouping.lts.labels):
            self._notes.append("it was not decided whether a net without a split exists")
        if found.transitions < self._least:
            raise InternalError(f"a net has {found.transitions} transitions, below the bound of {self._least}")
        others: list[Net] = []
        with suppress(UndecidedError):
            further = other_solutions(replace(found.question, run=self._extra()), found.regions)
            for regions in islice(further, self._options.solutions - 1):
                others.append(self._finishing.net(replace(found, regions=regions)))
        result = Result("solvable", self._target, self._lts, net, alternatives=tuple(others), notes=tuple(self._notes))
        return self._sized(replace(result, split=Split(found.transitions, self._least, labels)))

    def _sized(self, result: Result) -> Result:
        assert result.net is not None
        size, notes = Size.of(result.net, self._graph), result.notes
        if size.state_machine < size.total and not self._options.compact:
            notes += (
                f"this net has size {size.total:,} in places, transitions and arcs, and the state machine with a "
                f"transition for each edge only {size.state_machine:,}; --compact looks for a small net",
            )
        return replace(result, size=size, notes=notes)

    def _work(self, work: float) -> float:
        return inf if self._run.is_set else work

    def _extra(self) -> Run:
        return self._run if self._run.is_set else self._run.with_time_limit(EXTRA_SEARCH_SECONDS)

    def _note_smaller(self, found: SplitNet) -> None:
        self._report(found.size)
        self._finishing.prepare(found)

    def _report(self, best: int) -> None:
        if self._options.progress:
            self._options.progress(best, self._least)
