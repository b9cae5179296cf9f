"""The flags that give a net where the verdict is "unsolvable"."""

from collections.abc import Iterator

from pyasp_bridge.graphs.defects import unreachable_states
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.theory.class_traits import judges_each_place

from .tables import aligned


def remedies(result: Result, lts: LTS, *, was_split: bool) -> str:
    rows = list(_remedies(result, lts, was_split))
    return "\n".join(("To get a net:", *(f"  {row}" for row in aligned(rows))))


def _remedies(result: Result, lts: LTS, was_split: bool) -> Iterator[tuple[str, str]]:
    target, is_exact = result.target, result.up_to == "isomorphism"
    if unreachable_states(lts, breadth_first(lts)):
        yield "--prune-unreachable", "drops the states that cannot be reached, and the labels that only they have"
        if is_exact:
            yield "--prune-unreachable --compact", "also lets several transitions carry one label"
            return
    # A place for each state and a transition for each edge make a safe state machine.
    fits_class = target.admits("one_input_one_output")
    obstacles = ["--locations"] * target.locations + ["--marking-multiple"] * (target.marking_multiple > 1)
    must_unroll = is_exact and target.pure and bool((lts.source == lts.target).any())
    further = " --up-to bisimulation" * must_unroll + " --class brac" * (not fits_class)
    if not was_split and (obstacles or not fits_class) and not must_unroll:
        yield "--compact", "may give one in this class"
    without = f", without {' and '.join(obstacles)}" * bool(obstacles)
    yield f"--compact{further}", f"gives a small one, where transitions may share a label{without}"
    yield f"--split{further}", "does so with few transitions, at the price of arcs"
    if is_exact:
        yield "--up-to language", "may give one with the same firing sequences"
    any_class = "" if judges_each_place(target) else " --class general"
    instead = ", with no label split" * was_split
    # On a tree of recorded traces, weights and tokens without a bound run into the hundreds.
    is_log = lts.is_language and len(lts.source) < len(lts.states)
    safe = " --safe" * (is_log and target.bound is None)
    yield f"--over-approximate{any_class}{safe}", f"looks for the closest one that can do more{instead}"
