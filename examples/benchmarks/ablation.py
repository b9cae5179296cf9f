"""Leave out one heuristic at a time, and say what it gains. See docs/benchmarks.md."""

import argparse
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
from tables import begin_table, print_row

from pyasp_bridge import LTS, read_lts
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.graphs.traversal import breadth_first
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import EVERY_RULE

IRREGULAR = Path(__file__).parent / "nets" / "irregular"
# Added to each time, so that a ratio is that of whole commands.
START_UP_SECONDS = 0.2

# As this class a graph lacks one edge, and is explained. The edges of the witness count in the place of arcs.
EXPLAINED = "plain"

CLASSES_OF = {
    "obvious places": ("general",),
    "grown places": ("general",),
    "lean places": ("general",),
    "saturation": ("general",),
    "tidying": ("general",),
    "sharing": ("general",),
    "lightening": ("general",),
    "merging": ("general",),
    "few labels": ("brac", "wcp"),
    "obvious net": ("brac", "wcp"),
    "offers": ("brac", "wcp"),
    "knots": ("ac",),
    "nesting": ("ac",),
    "chains": ("ac",),
    "state machine": ("sm",),
    "nearby witnesses": (EXPLAINED,),
}


class Measure(NamedTuple):
    seconds: float
    verdict: str
    places: int
    weight: int
    """Of all arcs together."""


def measure(lts: LTS, net_class: str, limit: float, *without: str) -> Measure:
    start, explains = time.process_time(), net_class == EXPLAINED
    options = SynthesisOptions(verdict_alone=not explains, minimal_witness=explains, wider_classes=False)
    result = answer(lts, Target(net_class), EVERY_RULE, run := Run(limit, without=without), options)
    places = result.net.places if result.net else ()
    weight = sum(sum(place.consume.values()) + sum(place.produce.values()) for place in places)
    weight += len(result.explanation.edges) if explains and result.explanation else 0
    verdict = result.verdict if run.remaining() else "unknown"
    return Measure(round(START_UP_SECONDS + time.process_time() - start, 3), verdict, len(places), weight)


def with_a_gap(lts: LTS) -> LTS:
    """Without one edge, if every state can be reached all the same."""
    spare = np.setdiff1d(np.arange(len(lts.source)), breadth_first(lts).entry)
    kept = np.delete(np.arange(len(lts.source)), spare[len(spare) // 2 :][:1])
    return LTS(lts.states, lts.labels, lts.source[kept], lts.label[kept], lts.target[kept], lts.initial)


def comparisons(graph: LTS, heuristics: list[str], cap: float) -> Iterator[tuple[str, str, Measure, Measure]]:
    """Each heuristic and class, with the measures with and without it. A question beyond the cap is left out."""
    for net_class in dict.fromkeys(name for heuristic in heuristics for name in CLASSES_OF[heuristic]):
        lts = with_a_gap(graph) if net_class == EXPLAINED else graph
        if (usual := measure(lts, net_class, cap)).verdict == "unknown":
            continue
        # The first run may have paid for imports.
        usual = usual._replace(seconds=min(usual.seconds, measure(lts, net_class, 3 * cap).seconds))
        for heuristic in (heuristic for heuristic in heuristics if net_class in CLASSES_OF[heuristic]):
            other = measure(lts, net_class, max(cap, 3 * usual.seconds), heuristic)
            if other.verdict not in (usual.verdict, "unknown"):
                raise SystemExit(f"the verdict as {net_class} differs without {heuristic}")
            yield heuristic, net_class, usual, other


def print_table(title: str, files: list[Path], heuristics: list[str], cap: float) -> None:
    rows: dict[str, dict[str, tuple[Measure, Measure]]] = {heuristic: {} for heuristic in heuristics}
    for file in files:
        for heuristic, net_class, usual, other in comparisons(read_lts(file), heuristics, cap):
            rows[heuristic][f"{file.name.split('.')[0].split('-')[0]}, {net_class}"] = usual, other
            print(file.name, net_class, tuple(usual), "without", heuristic, tuple(other), file=sys.stderr)
    begin_table(title, ("without", "runs", "stopped", "time ×", "at most", "places ×, at most", "arcs ×, at most"))
    for heuristic, pairs in rows.items():
        times = {name: other.seconds / usual.seconds for name, (usual, other) in pairs.items()}
        nets = {name: pair for name, pair in pairs.items() if pair[0].weight and pair[1].verdict != "unknown"}
        places = {name: other.places / usual.places for name, (usual, other) in nets.items() if usual.places}
        weights = {name: other.weight / usual.weight for name, (usual, other) in nets.items()}
        stopped = sum(other.verdict == "unknown" for _, other in pairs.values())
        mean = f"{geometric_mean(times.values()):.2f}" if times else ""
        print_row(heuristic, len(pairs), stopped, mean, *map(_greatest, (times, places, weights)))


def _greatest(ratios: dict[str, float]) -> str:
    name = max(ratios, key=ratios.__getitem__, default=None)
    return f"{ratios[name]:.2f} ({name})" if name and ratios[name] > 1 else "1"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", default=[], type=Path, metavar="FILE", help="nets, or their graphs")
    parser.add_argument("--only", nargs="+", default=[""], metavar="WORD", help="inputs whose name contains a word")
    parser.add_argument("--without", nargs="+", default=[*CLASSES_OF], choices=CLASSES_OF, metavar="HEURISTIC")
    parser.add_argument("--cap", type=float, default=8, help="seconds after which a run is stopped (default: 8)")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    for title, files in (("Irregular nets", sorted(IRREGULAR.iterdir())), ("Real models", options.models)):
        if files := [file for file in files if any(word in file.name for word in options.only)]:
            print_table(title, files, options.without, options.cap)


if __name__ == "__main__":
    main()
