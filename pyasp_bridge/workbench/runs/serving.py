"""What a worker does, in another process or on another machine."""

import os
import pickle
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any, TypeVar

from pyasp_bridge.lint.predicates import is_shipped
from pyasp_bridge.models.asp_files import ASP_FOLDER, asp_file
from pyasp_bridge.models.asp_sources import sources_from
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.tuning.workbench import Reuse
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.solvers.terms import Text
from pyasp_bridge.workbench.claims.shared_cache import SharedCache
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.small_nets import NetClass, NetsPart

from . import digests
from .checker import Checker, Job
from .tally import Tally

_Listed = TypeVar("_Listed")

_COMPARE_SECONDS = 1.0
_of_this_thread = threading.local()


@dataclass(frozen=True)
class PackedJob:
    """A job with the text of its files, so that a worker needs none of them and can reuse no older one."""

    job: Job
    classes: dict[str, list[str]]
    """For each class of the job or in a string of a claim, the files or names of its parts."""
    texts: dict[str, tuple[str, list[str]]]
    """For each file, its text and the files that it includes."""
    shipped: dict[str, str]
    """The files that the worker has itself, with their paths below asp/."""

    @classmethod
    def of(cls, checker: Checker) -> "PackedJob":
        job = checker.job
        targets = {text: target for claim in checker.claims for text, target in claim.own_classes().items()}
        targets |= {target.net_class: target for target in (job.target, job.only) if target}
        classes = {text: [part.name or part.path for part in target.parts] for text, target in targets.items()}
        files = [*(claim.path for claim in job.claims), *job.theory.rule_files]
        files += [file for target in targets.values() for file in target.user_files]
        texts: dict[str, tuple[str, list[str]]] = {}
        shipped: dict[str, str] = {}
        for file in files:
            below = os.path.relpath(os.path.realpath(file), os.path.realpath(ASP_FOLDER)) if is_shipped(file) else ""
            if below and not below.startswith("claims"):
                shipped[file] = below.replace(os.sep, "/")
            elif file not in texts:
                source = sources_from(file)[0]
                texts[file] = source.text, [os.path.realpath(source.locate(*include)) for include in source.includes]
                files += texts[file][1]
        return cls(job, classes, texts, shipped)

    def unpack(self, folder: str) -> tuple[Job, dict[str, str]]:
        """The job with its files in the folder, and what each new path or name of a class was before."""
        paths = {file: os.path.join(folder, f"file-{number}.lp") for number, file in enumerate(self.texts)}
        paths |= {file: asp_file(below) for file, below in self.shipped.items()}
        classes = {text: ",".join(paths.get(part, part) for part in parts) for text, parts in self.classes.items()}

        def renamed(code: str) -> str:
            for old, new in classes.items():
                code = code.replace(term_text(Text(old)), term_text(Text(new))) if ".lp" in old else code
            return code

        for file, (text, includes) in self.texts.items():
            lines = (f'#include "{paths[included].replace(os.sep, "/")}".' for included in includes)
            with open(paths[file], "w", encoding="utf-8") as copy:
                copy.write("\n".join((renamed(text), *lines)))
        job, theory = self.job, self.job.theory
        constants = tuple((name, renamed(value)) for name, value in theory.constants)
        theory = replace(theory, rule_files=tuple(paths[file] for file in theory.rule_files), constants=constants)
        target, only = (t and replace(t, net_class=classes[t.net_class]) for t in (job.target, job.only))
        claims = tuple(replace(claim, path=paths[claim.path]) for claim in job.claims)
        origins = {new: old for old, new in (*paths.items(), *classes.items())}
        return replace(job, claims=claims, theory=theory, target=target, only=only), origins


def installation() -> tuple[str, str]:
    return digests.of_code(), digests.of_theory()


def serve(expected: tuple[str, str], call: bytes, scratch: str | None, is_shared: bool = False) -> object:
    """`call` is a pickled function with its arguments. Other code might misread it, so that is ruled out first.

    The `scratch` folder `is_shared` if all workers of this run have it, and no other.
    """
    is_new = getattr(_of_this_thread, "expected", None) != expected
    # Workers on the run's own machine read its files, and the run watches those itself.
    if is_new or (not is_shared and monotonic() > _of_this_thread.compared + _COMPARE_SECONDS):
        _compare(expected)
    _of_this_thread.scratch, _of_this_thread.is_shared = scratch, is_shared
    task, arguments = pickle.loads(call)
    return task(*arguments)


def check_shard(packed: bytes, instances: Sequence[Instance], wanted: Sequence[int], shard: int) -> dict[int, Tally]:
    return _unpacked(packed).check(instances, wanted, shard)


def list_part(packed: bytes, task: Callable[[Any], _Listed], part: object) -> _Listed:
    """For a job with a class file of the user's, which a worker has under another path."""
    return _unpacked(packed).listed(task, part)


def _unpacked(packed: bytes) -> "_Unpacked":
    """It is kept from task to task, as long as neither the packed nor the theory changes."""
    key = packed, _of_this_thread.expected
    if getattr(_of_this_thread, "key", None) != key:
        _of_this_thread.unpacked = _Unpacked(pickle.loads(packed), _of_this_thread.scratch, _of_this_thread.is_shared)
        _of_this_thread.key = key
    unpacked: _Unpacked = _of_this_thread.unpacked
    return unpacked


class _Unpacked:
    def __init__(self, packed: PackedJob, scratch: str | None, is_shared: bool) -> None:
        self._folder = TemporaryDirectory(prefix="petrasp-", dir=scratch)
        job, self._origins = packed.unpack(self._folder.name)
        name = os.path.basename(self._folder.name)
        # A user's class has another path in each worker, so what one concludes about it means nothing to the others.
        has_paths = any(part in packed.texts for parts in packed.classes.values() for part in parts)
        shared = SharedCache(scratch, name, Reuse()) if scratch and is_shared and not has_paths else None
        self._checker = Checker(job, shared=shared)

    def check(self, instances: Sequence[Instance], wanted: Sequence[int], shard: int) -> dict[int, Tally]:
        """With the user's own paths in all that goes back."""
        with self._own_paths_in_errors():
            tallies = self._checker.check(instances, wanted, shard)
        for tally in tallies.values():
            tally.premises = Counter({self._restored(term): count for term, count in tally.premises.items()})
        return tallies

    def listed(self, task: Callable[[Any], _Listed], part: object) -> _Listed:
        job = self._checker.job
        if isinstance(part, NetsPart) and job.target:
            part = part._replace(nets=NetClass(job.target, job.theory.constants))
        with self._own_paths_in_errors():
            return task(part)

    @contextmanager
    def _own_paths_in_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(error.cause, self._origins.get(error.file or "", error.file), error.line) from None

    def _restored(self, term: str) -> str:
        for new, old in self._origins.items() if ".lp" in term else ():
            term = term.replace(term_text(Text(new)), term_text(Text(old)))
        return term


def _compare(expected: tuple[str, str]) -> None:
    for what, ours, theirs in zip(("code", "files in asp/"), installation(), expected, strict=True):
        if ours != theirs:
            raise InputError(f"a worker has another petrasp than this run started with: they differ in their {what}")
    if _first_classes() != digests.of_theory("classes", "nets"):
        raise InputError("a shipped class was edited after a worker had read it; restart the workers")
    _of_this_thread.expected, _of_this_thread.compared = expected, monotonic()


@cache
def _first_classes() -> str:
    """A process reads what the shipped classes state only once."""
    return digests.of_theory("classes", "nets")
