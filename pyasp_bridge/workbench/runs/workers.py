"""Who lists the instances and checks the shards: this process, a pool of processes, or a Dask cluster."""

import logging
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from itertools import islice
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any, TypeVar

from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.workbench.instances.instance import Instance

from . import serving
from .checker import Checker
from .tally import Tally

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")

Pending = Callable[[], dict[int, Tally]]
"""Waits for a shard's tallies."""

# Results are collected in order, so a worker needs several tasks in hand not to wait for a slow one elsewhere.
_TASKS_IN_HAND = 4
_CONNECT_SECONDS = 10
_LONGEST_WAIT_SECONDS = 3600


class Workers:
    """This process alone. Every method raises UndecidedError once the budget is spent or the workers are lost."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker

    def capacity(self) -> int:
        """How many tasks should be under way."""
        return 1

    def check(self, instances: Sequence[Instance], wanted: Sequence[int], shard: int) -> Pending:
        return partial(self._checker.check, instances, wanted, shard)

    def spread(self, task: Callable[[_Part], _Result], parts: Iterable[_Part]) -> Iterator[_Result]:
        rest, under_way = iter(parts), deque[Callable[[], _Result]]()
        while True:
            under_way.extend(
                self._submit(task, part) for part in islice(rest, max(0, self.capacity() - len(under_way)))
            )
            if not under_way:
                return
            self._checker.budget.check()
            yield under_way.popleft()()

    def _submit(self, task: Callable[..., _Result], *arguments: object) -> Callable[[], _Result]:
        return partial(task, *arguments)


class _Remote(Workers):
    """`submit` takes the first two arguments of `serving.serve`, and gives a future."""

    def __init__(
        self, checker: Checker, submit: Callable[..., Any], threads: Callable[[], int], lost: Callable[[], Any]
    ) -> None:
        super().__init__(checker)
        self._send, self._threads, self._noticing_losses = partial(submit, serving.installation()), threads, lost
        self._packed = pickle.dumps(serving.PackedJob.of(checker))

    def capacity(self) -> int:
        with self._noticing_losses():
            return _TASKS_IN_HAND * max(1, self._threads())

    def check(self, instances: Sequence[Instance], wanted: Sequence[int], shard: int) -> Pending:
        return self._submit(serving.check_shard, self._packed, instances, wanted, shard) if wanted else dict

    def spread(self, task: Callable[[_Part], _Result], parts: Iterable[_Part]) -> Iterator[_Result]:
        target = self._checker.job.target
        needs_files = target is not None and target.is_custom
        return super().spread(partial(serving.list_part, self._packed, task) if needs_files else task, parts)

    def _submit(self, task: Callable[..., _Result], *arguments: object) -> Callable[[], _Result]:
        with self._noticing_losses():
            return partial(self._result, self._send(pickle.dumps((task, arguments))))

    def _result(self, future: Any) -> Any:
        budget = self._checker.budget
        with self._noticing_losses():
            while True:
                budget.check()
                with suppress(TimeoutError):
                    return future.result(min(budget.remaining(), _LONGEST_WAIT_SECONDS))


@contextmanager
def in_processes(jobs: int) -> Iterator[Callable[[Checker], Workers]]:
    """The processes start at once, so that they are ready when the checker is."""
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    # A fork would inherit the solvers' threads in whatever state they are.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _serve_the_parent)
    lost = partial(_ending_on, BrokenProcessPool, "a worker process was killed")
    with TemporaryDirectory(prefix="petrasp-", ignore_cleanup_errors=True) as scratch:
        try:
            # A pool that is broken already says so again with the first real task.
            with suppress(BrokenProcessPool):
                for _ in range(jobs):
                    pool.submit(serving.installation)
            submit = partial(pool.submit, partial(serving.serve, scratch=scratch, is_shared=True))
            yield lambda checker: _Remote(checker, submit, lambda: jobs, lost)
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            pool.shutdown()


@contextmanager
def on_cluster(checker: Checker, address: str) -> Iterator[Workers]:
    """Dask gives the tasks of a lost worker to another."""
    try:
        from concurrent.futures import CancelledError

        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask: in a clone of petrasp, pip install ".[cluster]"') from None

    @contextmanager
    def lost() -> Iterator[None]:
        try:
            with _ending_on(KilledWorker, "the cluster gave up a task that kept ending its workers"):
                yield
        except Exception as error:
            if client.status != "running" or isinstance(error, CancelledError | OSError):
                raise UndecidedError(f"the scheduler at {address} was lost") from None
            raise

    with _quiet("distributed.client", "distributed.batched", "distributed.core", "tornado.application"):
        try:
            client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            threads = _now_and_then(lambda: sum(client.nthreads().values()))
            yield _Remote(checker, partial(client.submit, _serve_a_cluster, pure=False), threads, lost)
        finally:
            with suppress(OSError, CancelledError):
                client.close()


def _serve_a_cluster(expected: tuple[str, str], call: bytes) -> object:
    from distributed import get_worker

    # Dask clears this folder away, even after a worker was killed.
    return serving.serve(expected, call, get_worker().local_directory)


@contextmanager
def _ending_on(kind: type[Exception], cause: str) -> Iterator[None]:
    try:
        yield
    except kind:
        raise UndecidedError(cause) from None


@contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """Dask logs a traceback for what the run reports in a line."""
    loggers = {logging.getLogger(name): logging.getLogger(name).disabled for name in names}
    try:
        for logger in loggers:
            logger.disabled = True
        yield
    finally:
        for logger, was_disabled in loggers.items():
            logger.disabled = was_disabled


def _now_and_then(ask: Callable[[], int]) -> Callable[[], int]:
    in_second = lru_cache(maxsize=1)(lambda _: ask())
    return lambda: in_second(int(monotonic()))


def _serve_the_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    import multiprocessing

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None

    def watch() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
