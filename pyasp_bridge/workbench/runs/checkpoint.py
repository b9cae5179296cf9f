"""The state of a run in a file. It is replaced in one step, so that whatever ends the run leaves a usable one."""

import hashlib
import json
import os
import warnings
from dataclasses import dataclass, field, fields, is_dataclass, replace

from pyasp_bridge.formats.atomic import check_writable, write_atomically
from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.errors import InputError

from .tally import Tally

_KIND = "petrasp checkpoint"
_VERSION = 1
_FIELDS_IN_VERSION_1 = {
    "Target": 4,
    "NetBounds": 5,
    "TransitionSystems": 2,
    "Nets": 2,
    "Words": 3,
    "Given": 1,
    "Aimed": 4,
}


@dataclass
class State:
    run: str
    """A digest of what the user asked for: the claims, their own rules and the instances."""
    release: str
    """A digest of petrasp's code."""
    tallies: list[Tally]
    shards: int = 0
    """How many of the run's shards all tallies cover. These are always the first ones."""
    finished: bool = False
    # The first release wrote none of the following.
    theory: str = ""
    """A digest of the shipped ASP files, claims aside."""
    statements: list[str] = field(default_factory=list)
    """For each claim, a digest of the files that say what it means."""
    covered: list[int] = field(default_factory=list)
    """For each claim, how many shards it covered when another one had to start afresh."""

    @property
    def has_begun(self) -> bool:
        return bool(self.shards or any(self.covered))

    def wanted(self, shard: int) -> list[int]:
        """The claims that are yet to be checked on the shard with this number."""
        return [i for i, tally in enumerate(self.tallies) if not tally.counterexample and self.covered[i] <= shard]


@dataclass(frozen=True)
class FirstRelease:
    """How the same command differed there."""

    run: str
    claims: list[int]
    """Those that it had."""
    corrected: list[int]
    """Those that it could pass by mistake."""


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=_spelt_out).encode()).hexdigest()


def _spelt_out(record: object) -> list[object]:
    """A dataclass as its values. Those of fields that version 1 lacked count only where they are not the default."""
    assert is_dataclass(record)
    values = [(each, getattr(record, each.name)) for each in fields(record)]
    known = _FIELDS_IN_VERSION_1.get(type(record).__name__, len(values))
    added = {each.name: value for each, value in values[known:] if value != each.default}
    spelt = [value for _, value in values[:known]]
    return [*spelt, added] if added else spelt


def resume(path: str, fresh: State, first: FirstRelease) -> State:
    """What the file holds, or `fresh` if there is no file yet. Another run's file is refused, never overwritten."""
    check_writable(path)
    if not os.path.exists(path):
        return fresh
    state = _read(path)
    claims = first.claims if state.run == first.run and not state.statements else list(range(len(fresh.tallies)))
    if state.run not in (fresh.run, first.run) or len(state.tallies) != len(claims):
        raise InputError("this checkpoint belongs to other claims, rules or bounds; remove it to start afresh", path)
    if state.release == fresh.release:
        if (state.theory, state.statements) != (fresh.theory, fresh.statements):
            raise InputError("a claim, rule or class was edited since this checkpoint; remove it to start afresh", path)
        return state
    warnings.warn(f"{path}: the counts so far come from another version of petrasp or of its theory", stacklevel=1)
    # Where each claim that still means the same stands in the file.
    if state.statements:
        kept = {claim: at for at, claim in enumerate(claims) if state.statements[at] == fresh.statements[claim]}
    else:
        kept = {claim: at for at, claim in enumerate(claims) if claim not in first.corrected}
    carried = replace(fresh, tallies=list(fresh.tallies), covered=list(fresh.covered))
    for claim, at in kept.items():
        carried.tallies[claim] = state.tallies[at]
        carried.covered[claim] = max(state.shards, state.covered[at])
    if afresh := len(fresh.tallies) - len(kept):
        warnings.warn(f"{path}: checking {counted(afresh, 'new or changed claim')} from the start", stacklevel=1)
        return carried
    return replace(carried, shards=state.shards, finished=state.finished)


def _read(path: str) -> State:
    try:
        with open(path, encoding="utf-8") as file:
            stored = json.load(file)
        if stored["kind"] != _KIND:
            raise ValueError
        version = stored["version"]
        if version == _VERSION:
            tallies = [Tally.from_dict(tally) for tally in stored["tallies"]]
            state = State(stored["run"], stored["release"], tallies, int(stored["shards"]), bool(stored["finished"]))
            state.theory, state.statements = stored.get("theory", ""), list(stored.get("statements", ()))
            state.covered = [*map(int, stored.get("covered", [0] * len(tallies)))]
            if len(state.covered) != len(tallies) or len(state.statements) not in (0, len(tallies)):
                raise ValueError
            return state
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError):
        raise InputError("this is no checkpoint of petrasp check; name another file", path) from None
    raise InputError(f"this checkpoint has version {version}, and this petrasp reads version {_VERSION}", path)


def save(path: str, state: State) -> None:
    stored = {"kind": _KIND, "version": _VERSION} | vars(state) | {"tallies": list(map(vars, state.tallies))}
    write_atomically(path, json.dumps(stored) + "\n")
