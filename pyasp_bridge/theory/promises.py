"""What a class file promises of its nets, proved or refuted. The search relies on it, so a false promise is refused."""

import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from pyasp_bridge.lint.predicates import is_users, read_by
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.classes.file import ClassFile, shipped_class, statements
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, Constants, Target
from pyasp_bridge.models.tuning.proofs import Proving
from pyasp_bridge.solvers.asp import Answer, Program
from pyasp_bridge.solvers.asp_syntax import outline
from pyasp_bridge.solvers.terms import Text

from .membership import offence

if TYPE_CHECKING:
    from pyasp_bridge.logic.finite_models import FiniteModel
    from pyasp_bridge.logic.proof import Proof


@dataclass(frozen=True)
class Promise:
    """Every net of the inner class is one of the outer."""

    statement: str
    location: tuple[str, int]
    inner: Target
    outer: Target


@dataclass(frozen=True)
class Breach:
    """A bounded net that both classes have judged."""

    net: Net
    fault: str


def promises_of(part: ClassFile, target: Target) -> Iterator[Promise]:
    """A class that reads its properties may be another one under the side conditions of the target."""
    reads_properties = not part.name and ("class_has", 1) in read_by(filter(is_users, outline(part.path)[0]))
    inner = target if reads_properties else Target(part.name or part.path)
    for source in part.sources:
        for name, line in statements(source, "class_has"):
            if name in _promised():
                yield Promise(f"class_has({name})", (source.path, line), inner, _promised()[name])
        for predicate, narrow in (("lies_within", inner), ("lies_within_if_plain", replace(inner, plain=True))):
            for name, line in statements(source, predicate):
                yield Promise(f'{predicate}("{name}")', (source.path, line), narrow, Target(name))


@cache
def _promised() -> dict[str, Target]:
    answer = Program([asp_file("proofs/promises.lp")]).solve()
    assert isinstance(answer, Answer)
    names = {str(stated): name.value for stated, name in answer.arguments("promise") if isinstance(name, Text)}
    return {stated: Target(asp_file(f"proofs/{name}") if ".lp" in name else name) for stated, name in names.items()}


def examined(promise: Promise, constants: Constants, run: Run) -> "Proof | Breach | None":
    """Raises UntranslatableError, and UndecidedError at the time limit."""
    from pyasp_bridge.logic.claims import inclusion_case
    from pyasp_bridge.logic.finite_models import Size, finite_model
    from pyasp_bridge.logic.proof import Attempt, Proof, axioms

    tuning, case = run.tuned(Proving), inclusion_case(promise.inner, promise.outer, constants, promise.location)
    # A transition that never fires counts too.
    attempt = Attempt(case, [axiom for axiom in axioms() if axiom[0] != "occurrence"], run)
    if isinstance(outcome := attempt.outcome(4 * tuning.proof), Proof):
        return outcome
    for places, labels in ((2, 2), (3, 3), (4, 4), (6, 6)):
        for all_occur in (True, False):
            with run.budget(2 * tuning.finite_model):
                found = finite_model(case, Size(places, 4, "reached", labels - 1), run, all_occur=all_occur)
                if found and (breach := _breach(found, promise, constants)):
                    return breach
    return None


def _breach(found: "FiniteModel", promise: Promise, constants: Constants) -> Breach | None:
    names = tuple(chr(ord("a") + label) for label in range(found.labels))
    arcs = (
        [{t: w for t, w in zip(names, row, strict=True) if w} for row in rows] for rows in (found.takes, found.puts)
    )
    places = zip(found.markings[0], *arcs, strict=True)
    net = Net(names, tuple(Place(f"p{number}", *place) for number, place in enumerate(places)))
    fault = not offence(net, promise.inner, constants) and offence(net, promise.outer, constants)
    return Breach(net, fault.message) if fault else None


def check_promises(target: Target, constants: Constants) -> None:
    """Raises InputError for a false one in a user's file, and warns of one that is not proved."""
    for part in (part for part in target.parts if not part.name):
        for promise, outcome in _unproved(part, tuple(promises_of(part, target)), constants):
            path, line = promise.location
            if outcome:
                advice = f"`petrasp prove {part.path}` shows a net that breaks it"
                raise InputError(f"{promise.statement} is false, so the verdict could be wrong; {advice}", path, line)
            warnings.warn(f"{path}:{line}: the verdict rests on {promise.statement}, which is not proved", stacklevel=1)


@lru_cache(maxsize=64)
def _unproved(
    part: ClassFile, promises: tuple[Promise, ...], constants: Constants
) -> list[tuple[Promise, Breach | None]]:
    """Those of an included shipped file stay true: further rules only add violations. `part` keys the cache."""
    shipped = {os.path.realpath(source.path) for name in ALL_CLASSES for source in shipped_class(name).sources}
    found: list[tuple[Promise, Breach | None]] = []
    for promise in promises:
        if os.path.realpath(promise.location[0]) not in shipped:
            from pyasp_bridge.logic.formulas import UntranslatableError

            try:
                outcome = examined(promise, constants, Run())
            except UntranslatableError:
                outcome = None
            if outcome is None or isinstance(outcome, Breach):
                found.append((promise, outcome))
    return found
