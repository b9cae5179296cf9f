"""Places for a split that is only a guess. Where it has none, its transitions are split or merged until it has.

For each state in which a transition must still be disabled, the first of these that works is taken:

1. a safe region, by growing a set of states;
2. any plain region, by a linear program;
3. if the state has an edge with the transition's label, a merge with that edge's transition;
4. a region of a finer guess, which splits the transitions that were merged wrongly;
5. the set that came nearest to a region, which splits those that cross it unevenly.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from random import Random

import numpy as np

from pyasp_bridge.graphs.state_sets import StateSet, first_member, set_of
from pyasp_bridge.heuristics.lean_program import LeanProgram
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Drafting, Splitting
from pyasp_bridge.regions.conditions import Disabled

from .drafts import Draft, Place, Transition
from .grouping import Grouping, Numbers
from .growth import grown, nearly_grown
from .relabelling import Relabelling, setup_work
from .reworking import Reworker


class Completion:
    """`finer` are the guesses to fall back on, the nearest first. With `random`, each completion is another."""

    def __init__(
        self,
        guess: Grouping,
        finer: Sequence[Grouping],
        target: Target,
        run: Run,
        *,
        may_merge: bool = False,
        random: Random | None = None,
    ) -> None:
        self._lts, self._finer, self._target, self._run, self._random = guess.lts, finer, target, run, random
        self._reworker = Reworker(target, run, Random(0))
        self._draft = Draft(guess, target.pure, run)
        transitions = list(self._draft.changes)
        self._waiting = deque(random.sample(transitions, len(transitions)) if random else transitions)
        # Splits could undo merges for ever.
        self._merges_left = len(guess) // 2 if may_merge else 0
        self._failures_left = 0 if target.bound == 1 else run.tuned(Drafting).programs_in_vain
        self._program: tuple[Relabelling, LeanProgram] | None = None
        self._prefers_taking = True
        self.could_merge = False
        """Whether step 3 was passed over."""

    def draft(self, most_transitions: float, known: Iterable[Numbers] = ()) -> Draft | None:
        """`known` are counts of tokens that may be all that it takes."""
        draft = self._draft
        for tokens in known:
            self._add(tokens)
        self._prefers_taking = not draft.effects
        while len(draft.changes) <= most_transitions:
            if self._waiting:
                is_possible = self._serve(self._waiting.popleft())
            elif pair := draft.unseparated():
                is_possible = self._separate(*pair)
            else:
                for transition in draft.changes:
                    draft.guard(transition)
                return draft.pruned()
            if not is_possible:
                break
        return None

    def _serve(self, transition: Transition) -> bool:
        draft = self._draft
        # A place that it takes from is cheaper than one that it reads, so these are grown first.
        while self._prefers_taking and transition in draft.changes and (gap := draft.gap(transition)):
            if not self._add(self._grown(draft.grouping, transition.edges, self._hardest(transition, gap), takes=True)):
                break
        while transition in draft.changes and (gap := draft.guard(transition)):
            if not self._disable(transition, self._hardest(transition, gap)):
                return False
        return True

    def _hardest(self, transition: Transition, gap: StateSet) -> int:
        """A state without the label comes first: whatever the right split is, the transition is disabled there."""
        lts = self._lts
        self._run.spend(20 + 0.002 * len(lts.source))
        gap = gap & ~set_of(lts.source[lts.label == transition.label], len(lts.states)) or gap
        skipped = self._random.randrange(gap.bit_length()) if self._random else 0
        return skipped + first_member(gap >> skipped)

    def _grown(self, grouping: Grouping, edges: Numbers, state: int, *, takes: bool = False) -> Numbers | None:
        """A region with the sources of the edges and without the state. If they must take from it, they leave it."""
        outside = np.append(self._lts.target[edges], state) if takes or self._target.pure else np.array([state])
        return grown(grouping, self._lts.source[edges], outside, self._run, self._random)

    def _disable(self, transition: Transition, state: int) -> bool:
        """One step towards it, or False if none is left."""
        grouping, edges = self._draft.grouping, transition.edges
        if self._add(self._grown(grouping, edges, state)):
            return True
        nearest, is_region = nearly_grown(grouping, self._lts.source[edges], state, self._run)
        is_suitable = self._suits(transition, nearest)
        if is_region and is_suitable and self._add(nearest):
            return True
        if self._by_program(transition, state) or self._merge(transition, state):
            return True
        counts = [*islice(self._finer_regions(transition, state), 1), *[nearest] * is_suitable]
        return self._split_by_mildest(transition, counts)

    def _finer_regions(self, transition: Transition, state: int) -> Iterator[Numbers]:
        """Those that disable some of its edges in the state, and are regions once it is split."""
        grouping, edges, attempts = self._draft.grouping, transition.edges, []
        for guess in self._finer:
            if len(parts := grouping.refined(guess.of_edge)) > len(grouping):
                attempts.append((parts, edges[parts.of_edge[edges] == parts.of_edge[edges[0]]]))
        # Edges with one effect may still need different side conditions, as self-loops often do.
        if transition.sources & transition.targets:
            attempts.append((grouping, edges[:1]))
        for parts, some in attempts:
            if (tokens := self._grown(parts, some, state)) is not None:
                yield tokens

    def _split_by_mildest(self, transition: Transition, counts: list[Numbers]) -> bool:
        """With no count to choose from, its first edge goes apart."""
        sources = self._lts.source[transition.edges]
        if not counts and len(sources) > 1 and not transition.loops:
            self._split(transition, np.arange(len(sources)) == 0)
            return True
        first_source = np.where(np.arange(len(self._lts.states)) == sources[0], 1, 0)
        tokens = min(counts or [first_source], key=lambda tokens: self._splits(transition, tokens))
        self._split(transition, tokens[sources] > 0)
        return not (transition.loops and self._target.pure) and self._add(tokens)

    def _suits(self, transition: Transition, tokens: Numbers) -> bool:
        """A pure net must take a token from any place that it needs."""
        lts, edges = self._lts, transition.edges
        return not self._target.pure or bool((tokens[lts.source[edges]] > tokens[lts.target[edges]]).any())

    def _splits(self, transition: Transition, tokens: Numbers) -> int:
        """How many transitions it would split."""
        lts, grouping = self._lts, self._draft.grouping
        self._run.spend(40 + 0.02 * len(lts.source))
        is_partial = not tokens[lts.source[transition.edges]].all()
        return is_partial + len(grouping.uneven(tokens[lts.target] - tokens[lts.source]))

    def _by_program(self, transition: Transition, state: int) -> bool:
        grouping = self._draft.grouping
        is_small = len(grouping) <= self._run.tuned(Splitting).most_transitions_for_regions
        if not (self._failures_left and is_small and grouping.is_deterministic()):
            return False
        if not self._program or self._program[0].grouping is not grouping:
            self._run.spend(setup_work(grouping))
            relabelling = Relabelling(grouping)
            self._program = relabelling, LeanProgram(relabelling.spec, self._run)
        relabelling, program = self._program
        label = int(relabelling.transition_of[grouping.of_edge[transition.edges[0]]])
        region = program.solving(Disabled(state, label), plain=True)
        is_found = bool(region and self._suits(transition, region.tokens) and self._add(region.tokens))
        self._failures_left += 1 if is_found else -1
        return is_found

    def _merge(self, transition: Transition, state: int) -> bool:
        """If the guess is finer than a solution and nothing disables it here, an edge here must be one of its own."""
        draft = self._draft
        rival = next((t for t in draft.changes if transition.may_join(t) and t.sources >> state & 1), None)
        self.could_merge |= rival is not None
        if rival is None or not self._merges_left:
            return False
        self._merges_left -= 1
        merged = Transition(self._lts, np.concatenate((transition.edges, rival.edges)))
        self._waiting += draft.merge(transition, rival, merged)
        self._waiting.appendleft(merged)
        return True

    def _separate(self, state: int, other: int) -> bool:
        grouping, one, two = self._draft.grouping, np.array([state]), np.array([other])
        return (
            self._add(grown(grouping, one, two, self._run))
            or self._add(grown(grouping, two, one, self._run))
            or self._add(nearly_grown(grouping, one, other, self._run)[0])
        )

    def _split(self, transition: Transition, some: Numbers) -> None:
        if some.any() and not some.all():
            parts = [Transition(self._lts, transition.edges[which]) for which in (some, ~some)]
            self._draft.regroup((transition,), parts)
            self._waiting += parts

    def _add(self, tokens: Numbers | None) -> bool:
        pieces = None if tokens is None else self._reworker.admit(self._draft, Place(tokens))
        self._waiting += pieces or ()
        return pieces is not None
