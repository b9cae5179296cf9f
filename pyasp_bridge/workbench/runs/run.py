"""A whole run: cut the instances into shards, have them checked, and add up the tallies in order."""

from collections import deque
from collections.abc import Iterable, Iterator
from copy import deepcopy
from functools import partial
from itertools import count, islice
from time import monotonic

from pyasp_bridge.models.asp_sources import sources_from
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.tuning.instances import PACING
from pyasp_bridge.workbench.instances.aimed import Aimed
from pyasp_bridge.workbench.instances.collecting import in_time
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.reach import Reach, Stop, Watcher
from pyasp_bridge.workbench.instances.sources import Source

from . import checkpoint, digests
from .checker import Checker
from .checkpoint import FirstRelease, State
from .tally import Tally
from .workers import Pending, Workers

# Part of what a checkpoint and --shard mean, so never a matter of the machine.
SHARD_SIZE = 50
# What `all` did not include in the first release.
_LATER_CLAIMS = ("binary-words", "keller", "small-cycles")


def run(
    checker: Checker,
    source: Source | Aimed,
    workers: Workers,
    *,
    part: tuple[int, int] = (1, 1),
    checkpoint_file: str | None = None,
    watcher: Watcher = lambda _: None,
) -> tuple[list[Tally], Stop | None]:
    """A tally for each claim, and why the run ended early. `part` (i, n) takes every n-th shard, from the i-th on."""
    keeper = _Keeper(checker, [type(source).__name__, source, part, SHARD_SIZE], checkpoint_file)
    state, stop = keeper.state, None
    if state.finished:
        return state.tallies, None
    watcher(reach := Reach(state.shards * SHARD_SIZE))

    if isinstance(source, Aimed):
        listing = partial(source.search, len(checker.claims), checker.probe)
    else:
        listing = partial(source.instances, checker.solvable_only, spread=workers.spread)
    try:
        instances, unfinished = in_time(
            listing, checker.budget, lambda found: watcher(reach.with_listed(found)), all_or_none=state.has_begun
        )
        if unfinished:
            # These are not the first shards of the whole list, so a checkpoint must not count them.
            state = deepcopy(state)
        shards = _ReadAhead(islice(_shards(instances, checker.budget), part[0] - 1, None, part[1]), state.shards)
        for shard, tallies in _checked(shards, workers, state, checker.budget):
            for index, tally in tallies.items():
                state.tallies[index].add(tally)
            reach.done, reach.latest = state.shards * SHARD_SIZE + len(shard), shard[-1]
            reach.total = None if unfinished else shards.total
            state.shards += 1
            keeper.save(at_once=False)
            watcher(reach)
        if unfinished:
            raise unfinished
        state.finished = True
    except UndecidedError as limit:
        stop = Stop.by(limit, checker.budget, reach)
    keeper.save(at_once=True)
    return state.tallies, stop


class _Keeper:
    """Keeps the state of a run, in a file if there is one, and sees that it rests on one version of each file."""

    def __init__(self, checker: Checker, instances: list[object], path: str | None) -> None:
        self._path, self._saved = path, 0.0
        job, claims = checker.job, checker.claims
        targets = [job.target, *(target for claim in claims for target in claim.own_classes().values())]
        self._own = [*job.theory.rule_files, *(file for target in targets if target for file in target.user_files)]
        self._files = self._read_files()
        self.state = State("", "", [Tally() for _ in claims], covered=[0] * len(claims))
        if path:
            earlier = [i for i, claim in enumerate(claims) if claim.file.name not in _LATER_CLAIMS]
            self.state.run = checkpoint.digest([digests.asked(job, claims), *instances])
            self.state.release, self.state.theory = digests.of_code(), digests.of_theory()
            self.state.statements = [*map(digests.of_statement, claims)]
            first_run = checkpoint.digest([digests.asked(job, [claims[i] for i in earlier]), *instances])
            # The first release did not test all that a user's rule may conclude.
            corrected = [i for i in earlier if job.theory.rule_files and ("because", 3) in claims[i].reads]
            self.state = checkpoint.resume(path, self.state, FirstRelease(first_run, earlier, corrected))

    def save(self, *, at_once: bool) -> None:
        if at_once or (self._path and monotonic() > self._saved + PACING.save_seconds):
            if self._read_files() != self._files:
                raise InputError("a rule or class was edited during the run, so its counts mean nothing")
            if self._path:
                checkpoint.save(self._path, self.state)
            self._saved = monotonic()

    def _read_files(self) -> object:
        """Those that are read again as the run goes on."""
        return digests.of_theory(), [sources_from(file) for file in self._own]


class _ReadAhead:
    """The shards after the first `skip`. Spare time goes into listing more, so that their total is soon known."""

    def __init__(self, shards: Iterator[list[Instance]], skip: int) -> None:
        self._shards, self._ahead = shards, deque[list[Instance]]()
        self._listed = sum(map(len, islice(shards, skip)))
        self.total: int | None = None

    def take(self, seconds: float) -> list[Instance] | None:
        end = monotonic() + seconds
        while self.total is None:
            if self._ahead and (monotonic() >= end or len(self._ahead) >= PACING.shards_ahead):
                break
            if shard := next(self._shards, None):
                self._ahead.append(shard)
                self._listed += len(shard)
            else:
                self.total = self._listed
        return self._ahead.popleft() if self._ahead else None


def _shards(instances: Iterable[Instance], budget: Deadline) -> Iterator[list[Instance]]:
    rest = iter(instances)
    while shard := list(islice(rest, SHARD_SIZE)):
        budget.check()
        yield shard


def _checked(
    shards: _ReadAhead, workers: Workers, state: State, budget: Deadline
) -> Iterator[tuple[list[Instance], dict[int, Tally]]]:
    """Each shard with its tallies, in order, for as long as some claim has no counterexample."""
    under_way: deque[tuple[list[Instance], Pending]] = deque()
    waited, numbers = PACING.head_start_seconds, count(state.shards)
    while not all(tally.counterexample for tally in state.tallies):
        for _ in range(workers.capacity() - len(under_way)):
            if shard := shards.take(min(waited / 2, budget.remaining() / 10)):
                number = next(numbers)
                under_way.append((shard, workers.check(shard, state.wanted(number), number)))
            waited = 0.0
        if not under_way:
            return
        shard, pending = under_way.popleft()
        start, tallies = monotonic(), pending()
        waited = monotonic() - start
        yield shard, tallies
