"""From a question up to language or bisimulation to an LTS for the exact search, and from its failure back to words."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from pyasp_bridge.explanation.languages.naming import WordNames, named_by_words
from pyasp_bridge.graphs.reshaping.building import is_deterministic
from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.unfolding import Unfolding
from pyasp_bridge.models.deadline import NEVER
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.models.word_explanation import WordExplanation
from pyasp_bridge.verifier import difference_up_to


class WordGraph:
    """`graph` has the words of the LTS, and its states are named by them. Pose no state separation on it.

    It is the whole unfolding of the minimal automaton, or a part way there. A net for it is a net for the LTS either
    way. A failure counts once it is `confirmed`.

    It starts out whole if that is small or `whole` is asked for. With `on_demand` it waits for the first failure.
    """

    def __init__(
        self,
        lts: LTS,
        up_to: str,
        hidden: tuple[str, ...],
        limits: Limits,
        run: Run,
        *,
        whole: bool = False,
        on_demand: bool = False,
    ) -> None:
        self._lts, self._up_to, self._hidden, self._limits, self._run = lts, up_to, hidden, limits, run
        self._automaton, self._is_large = minimal(lts, up_to, hidden, limits, run), False
        self.branching: WordExplanation | None = None
        """Why no net at all is bisimilar, if that is plain at once. `graph` then only shows the witness."""
        if not is_deterministic(self._automaton):
            from pyasp_bridge.explanation.languages.branching import reason_for_branching

            (self.graph, reason), self.is_whole = reason_for_branching(lts, run), True
            self.branching = self.confirmed(reason)
            return
        self.graph, self.is_whole = named_by_words(self._automaton), False
        if whole:
            self.unfold()
        elif not on_demand:
            self._unfold_if_small()

    @property
    def is_input(self) -> bool:
        """Whether `graph` is the LTS itself, but for the names."""
        return self.graph.source is self._lts.source and self.graph.target is self._lts.target

    def outcome(self, search: Callable[[LTS], Result], run: Run) -> Result:
        """Search `graph`, unfolding it further, until there is a net for the LTS or a failure is confirmed."""
        while True:
            run.log("%d states after unfolding%s", len(self.graph.states), "" if self.is_whole else " in part")
            try:
                result = search(self.graph)
            except UndecidedError:
                # Some classes are left open where no net is found, and the unfolding may have one.
                run.check()
                if not self._has_grown():
                    raise
                continue
            if result.explanation is None:
                return self._verified(result, run)
            if explanation := self.confirmed(result.explanation):
                return replace(result, explanation=explanation)

    def _has_grown(self) -> bool:
        before = self.graph
        if not self.is_whole:
            self.unfold()
        return self.graph.source is not before.source

    def _verified(self, result: Result, run: Run) -> Result:
        """So far the nets were verified against `graph` only. One that came in time is not given up."""
        allowed, lts = run if run.remaining() else NEVER, self._lts
        for net in () if self.is_input else filter(None, (result.net, *result.alternatives)):
            if found := difference_up_to(
                net, lts, result.target.bound, self._up_to, self._hidden, self._limits, allowed
            ):
                raise InternalError(f"the synthesised net failed verification: {found.message}")
        return replace(result, lts=lts)

    def unfold(self, most: int | None = None) -> None:
        self.graph, self.is_whole = named_by_words(self._unfolding.grown(most)), True

    def confirmed(self, explanation: Explanation) -> WordExplanation | None:
        """The explanation for `graph` as one for the LTS. Or None, and `graph` is unfolded further: ask again."""
        from pyasp_bridge.explanation.languages.checking import WordCheck

        if not (explanation.has_witness or self.is_whole):
            self._run.check()
            self.unfold()
            return None
        assert isinstance(self.graph.states, WordNames)
        paths = self.graph.states.paths(explanation)
        in_words = WordExplanation(**vars(explanation), up_to=self._up_to, hidden=self._hidden, paths=paths)
        check = WordCheck(in_words, self._lts)
        if fault := check.fault() if self.is_whole else check.foreign_item():
            raise InternalError(f"the witness failed verification: {fault}")
        if self.is_whole or not (stray := check.stray_cycle()):
            return in_words
        if not self._unfold_if_small():
            number = {label: index for index, label in enumerate(self.graph.labels)}
            cycle = {number[self._lts.labels[label]]: count for label, count in stray[1].items()}
            self.graph = named_by_words(self._unfolding.opened(cycle))
        return None

    def _unfold_if_small(self) -> bool:
        states = len(self._automaton.states)
        try:
            if not self._is_large:
                self.unfold(states + max(self._run.tuned(Explaining).unfolded_at_once, 3 * states))
        except UndecidedError:
            self._run.check()
            self._is_large = True
        return self.is_whole

    @cached_property
    def _unfolding(self) -> Unfolding:
        return Unfolding(self._automaton, self._limits, self._run)
