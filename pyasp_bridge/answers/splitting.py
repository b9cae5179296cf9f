"""Synthesis in which several transitions may carry one label. The method is in docs/splitting.md."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import inf

from pyasp_bridge.explanation.first_reason import reason_for_defect
from pyasp_bridge.explanation.in_words.naming import WordNames, named_by_words
from pyasp_bridge.graphs.defects import unreachable_states
from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.self_loops import without_self_loops
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.deadline import NEVER
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.split import Split, SplitLabel
from pyasp_bridge.models.target import Target
from pyasp_bridge.repair.splitting.bounds import forbidden_conflict, impure_loop, least_transitions
from pyasp_bridge.repair.splitting.fewest import SplitChooser
from pyasp_bridge.repair.splitting.relabelling import Solution
from pyasp_bridge.repair.splitting.search import SplitSearch
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.verifier import fault

from .exact import EXTRA_SEARCH_SECONDS, SHRINK_SECONDS
from .further_nets import other_solutions
from .languages import ONLY_BOUNDED, WORD_NAMES
from .options import SynthesisOptions
from .unsplit import unsplit_answer

# The input as given may split better than its minimal LTS. It is tried too up to this many edges.
_FEW_EDGES = 60
# Where no time limit is given, the question whether a split is needed gets this long.
_UNSPLIT_SECONDS = 20
_EDGES_A_SECOND = 2000


def split_answer(
    lts: LTS,
    target: Target,
    theory: Theory,
    run: Run,
    options: SynthesisOptions,
    *_: object,
) -> Result:
    """Raises UndecidedError if no net was found in time."""
    if options.up_to == "isomorphism" and (defect := unreachable_states(lts, breadth_first(lts))):
        return Result("unsolvable", target, lts, explanation=reason_for_defect(lts, defect))
    plainly = replace(options, fewest_places=False, minimal_witness=False, all_problems=False, verdict_alone=True)
    by_size = _UNSPLIT_SECONDS + len(lts.source) / _EDGES_A_SECOND
    whole, share = None, run.with_time_limit(run.remaining() / 2) if run.is_set else run
    with run.budget(inf if run.is_set else by_size * SECOND), suppress(UndecidedError):
        whole = unsplit_answer(lts, target, theory, share, plainly)
    if whole and whole.net:
        return replace(whole, split=Split(len(whole.net.transitions), len(whole.net.transitions)))
    # What is said of all splits must not rest on the user's rules.
    splitting = _Splitting(lts, target, replace(theory, rule_files=()), run, options, whole)
    if not isinstance(outcome := splitting.outcome(), str):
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


class _Splitting:
    def __init__(
        self,
        lts: LTS,
        target: Target,
        theory: Theory,
        run: Run,
        options: SynthesisOptions,
        whole: Result | None,
    ) -> None:
        """`whole` is the failure without a split, or None if that question was left open."""
        self._lts, self._target, self._theory, self._run = lts, target, theory, run
        self._options, self._is_exact = options, options.up_to == "isomorphism"
        self._is_open, self._notes = whole is None, list[str]()
        is_needed = whole is not None and not whole.caused_by_user_rules
        if whole and not is_needed:
            self._notes.append("your rules allow no net without a split, so this one was found without them")
        if is_needed and not self._is_exact and not target.bound:
            self._notes.append(ONLY_BOUNDED)
        try:
            self._graph = minimal(lts, options.up_to, options.hide, options.limits, run)
            self._least = least_transitions(self._graph, options.up_to)
            if options.up_to == "language":
                self._graph = named_by_words(self._graph)
        except UndecidedError:
            if not self._may_split_as_given:
                raise
            # A net for the LTS as it stands has its behaviour too.
            self._graph, self._least = lts, len(lts.labels)
        self._least = max(self._least, len(self._graph.labels) + is_needed)

    def outcome(self) -> Result | str:
        """A result with a net, or why no split has one."""
        search = self._search(self._graph)
        if search.best is None and (reason := self._obstacle()):
            return reason
        search = self._best_of([search, *map(self._search, self._other_graphs())])
        if (search.best is None or self._options.fewest_places) and (reason := self._choose(search)):
            return reason
        solution = search.tidiest()
        assert solution is not None
        return self._result(solution)

    def _obstacle(self) -> str | None:
        if self._is_exact and self._target.pure and (reason := impure_loop(self._graph)):
            return reason
        if self._options.up_to == "language":
            return None
        return forbidden_conflict(self._graph, self._target, self._theory, self._run)

    def _search(self, graph: LTS) -> SplitSearch:
        return SplitSearch(graph, self._target, self._theory, self._run, self._least, self._report)

    def _other_graphs(self) -> Iterator[LTS]:
        lts, graph = self._lts, self._graph
        if self._target.pure and not self._is_exact and (graph.source == graph.target).any():
            yield without_self_loops(graph)
        is_other = (len(lts.states), len(lts.source)) != (len(graph.states), len(graph.source))
        if is_other and len(lts.source) <= _FEW_EDGES and self._may_split_as_given:
            yield lts

    @property
    def _may_split_as_given(self) -> bool:
        return not self._options.hide and not unreachable_states(self._lts, breadth_first(self._lts))

    def _best_of(self, searches: list[SplitSearch]) -> SplitSearch:
        try:
            for search in searches:
                if not any(other.best and other.best.transitions <= self._least for other in searches):
                    search.run()
        except UndecidedError:
            self._notes.append("the time limit was reached, so this is the best net that had been found by then")
        return min(searches, key=lambda search: search.best.transitions if search.best else float("inf"))

    def _choose(self, search: SplitSearch) -> str | None:
        """Go through all splits, for a first net or for the fewest transitions. The result says why there is none."""
        graph = search.lts
        chooser = SplitChooser(graph, self._target, self._theory, self._extra(EXTRA_SEARCH_SECONDS))
        if search.best is None:
            search.offer(chooser.find())
        if search.best is None and not self._is_exact:
            raise UndecidedError("no split of the minimal LTS has a net, but a larger graph with its behaviour may")
        if search.best is None:
            return "however the edges are grouped into transitions, some part of the LTS rules a net out"
        most = self._least
        with suppress(UndecidedError):
            while self._options.fewest_places and most < search.best.transitions and not (found := chooser.find(most)):
                most += 1
                self._least = most if self._is_exact else self._least
                self._report(search.best.transitions)
            if most < search.best.transitions and self._options.fewest_places:
                search.offer(found)
        if search.best.transitions == most > self._least:
            self._notes.append(f"no split of this graph of {len(graph.states):,} states has fewer, but another's may")
        return None

    def _result(self, solution: Solution) -> Result:
        labels: tuple[SplitLabel, ...] = ()
        if self._options.minimal_witness:
            from pyasp_bridge.repair.splitting.reasons import explained

            solution, labels = explained(solution, self._target, self._theory, self._extra(SHRINK_SECONDS))
            self._notes += [WORD_NAMES] * isinstance(solution.grouping.lts.states, WordNames)
        if self._is_open and solution.transitions > len(solution.grouping.lts.labels):
            self._notes.append("it was not decided whether a net without a split exists")
        others = []
        question = replace(solution.question, run=self._extra(EXTRA_SEARCH_SECONDS))
        with suppress(UndecidedError):
            for regions in islice(other_solutions(question, solution.regions), self._options.solutions - 1):
                others.append(self._verified(replace(solution, regions=regions)))
        if solution.transitions < self._least:
            raise InternalError(f"a net has {solution.transitions} transitions, below the bound of {self._least}")
        return Result(
            "solvable",
            self._target,
            self._lts,
            self._verified(solution),
            alternatives=tuple(others),
            notes=tuple(self._notes),
            split=Split(solution.transitions, self._least, labels),
        )

    def _verified(self, solution: Solution) -> Net:
        """Against the input as given. A net that was found in time is not given up for the time that this takes."""
        net, options = solution.net(), self._options
        if problem := fault(net, self._lts, self._target, options.up_to, options.hide, options.limits, NEVER):
            raise InternalError(f"the split net failed verification: {problem}")
        return net

    def _extra(self, seconds: float) -> Run:
        return self._run if self._run.is_set else self._run.with_time_limit(seconds)

    def _report(self, transitions: int) -> None:
        if self._options.progress:
            self._options.progress(transitions, self._least)
