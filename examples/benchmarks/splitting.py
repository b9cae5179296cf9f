"""Measure --compact and --split, beside petrify if its path is given. See docs/benchmarks.md."""

import argparse
import json
import random
import re
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

from languages import HERE, PETRASP, graphs_in
from processes import Run, run_once
from tables import begin_table, print_row

MODES = {
    "compact": ("--compact",),
    "general": ("--split", "--class", "general"),
    "plain": ("--split", "--class", "plain"),
    "safe": ("--split", "--class", "plain", "--safe"),
    "efc": ("--split", "--class", "efc"),
    "brac": ("--split", "--class", "brac"),
}
RELABELLED = [HERE / "nets" / f"{name}.apt" for name in ("stations_5_5", "workflow_150", "philosophers_9")]


class Counted(NamedTuple):
    transitions: int
    size: int

    def __str__(self) -> str:
        return f"{self.transitions:,} / {self.size:,}"


def petrasp(*arguments: object) -> str:
    return subprocess.run([*PETRASP, *map(str, arguments)], capture_output=True, text=True).stdout


def counted(net: dict) -> Counted:
    places = sum(1 + len(place["consume"]) + len(place["produce"]) for place in net["places"])
    return Counted(len(net["transitions"]), len(net["transitions"]) + places)


def ours(graph: Path, scratch: Path, options: argparse.Namespace, *flags: str) -> tuple[list[Counted | None], Run]:
    """A net for each mode, and the most time and memory that any took."""
    nets, runs = [], []
    for mode in options.modes:
        command = [*PETRASP, "synth", str(graph), "--json", *MODES[mode], *flags]
        runs.append(run := run_once(command, scratch / "ours.json", options.cap))
        nets.append(None if run.capped or run.exit_code else counted(json.loads(run.output.read_bytes())["net"]))
    return nets, Run(max(run.seconds for run in runs), max(run.megabytes for run in runs), 0, scratch, False)


def theirs(graph: Path, scratch: Path, options: argparse.Namespace) -> Counted | None:
    petrasp("convert", graph, "-o", given := scratch / "graph.sg")
    (net := scratch / "graph.g").unlink(missing_ok=True)
    command = [options.petrify, "-nolog", "-dead", "-ip", str(given), "-o", str(net)]
    is_done = not run_once(command, scratch / "petrify.log", options.petrify_cap).capped and net.exists()
    found = is_done and re.search(r"Current STG: +(\d+) places, +(\d+) transitions, +(\d+) arcs", net.read_text())
    return Counted(int(found[2]), sum(map(int, found.groups()))) if found else None


def graphs(paths: list[Path], scratch: Path, options: argparse.Namespace) -> None:
    peer = ["petrify"] * bool(options.petrify)
    begin_table("Transitions / size, up to bisimulation", ("input", "labels", *options.modes, *peer, "s", "MB"))
    summed: list[list[Counted]] = []
    for path in paths:
        labels = re.findall(r"([\d,]+) label", petrasp("convert", path, path))[0]
        nets, most = ours(path, scratch, options, "--up-to", "bisimulation")
        nets += [theirs(path, scratch, options) for _ in peer]
        print_row(path.name, labels, *(net or "none" for net in nets), f"{most.seconds:.1f}", f"{most.megabytes:.0f}")
        if peer and all(nets) and nets[-1].transitions > int(labels.replace(",", "")):
            summed.append(nets)
    if summed:
        totals = (Counted(*map(sum, zip(*column, strict=True))) for column in zip(*summed, strict=True))
        print_row(f"the {len(summed)} that petrify splits", "", *totals, "", "")


def relabelled(paths: list[Path], scratch: Path, options: argparse.Namespace) -> None:
    begin_table("A third of the transitions relabelled", ("net", "source", *options.modes, "s", "MB"))
    for seed, path in enumerate(paths):
        document, rng = json.loads(petrasp("convert", path, "--to", "json")), random.Random(seed)
        renamed = rng.sample(document["transitions"], len(document["transitions"]) // 3)
        kept = [transition for transition in document["transitions"] if transition not in renamed]
        document["labels"] = {transition: "tau" if seed % 2 else rng.choice(kept) for transition in renamed}
        (net := scratch / "relabelled.json").write_text(json.dumps(document), encoding="utf-8")
        petrasp("reach", net, "-o", graph := scratch / "relabelled.aut")
        nets, most = ours(graph, scratch, options)
        cells = (net or "none" for net in nets)
        print_row(path.name, counted(document), *cells, f"{most.seconds:.1f}", f"{most.megabytes:.0f}")


def ablation(paths: list[Path], mode: str, heuristics: list[str]) -> None:
    """In this process, since no flag leaves out just one."""
    from pyasp_bridge import read_lts
    from pyasp_bridge.answers.options import SynthesisOptions
    from pyasp_bridge.answers.synthesis import answer
    from pyasp_bridge.models.run import Run as Search
    from pyasp_bridge.models.target import Target
    from pyasp_bridge.theory.selection import EVERY_RULE

    warnings.simplefilter("ignore")
    target = Target("plain" if mode in ("compact", "safe") else mode, bound=1 if mode == "safe" else None)
    wanted = SynthesisOptions(split=True, compact=mode == "compact", up_to="bisimulation")
    begin_table(f"Ablation, {mode}", ("input", "all", *(f"without {name}" for name in heuristics)))
    for path in paths:
        runs = [Search(), *(Search(without=[name]) for name in heuristics)]
        sizes = (answer(read_lts(path), target, EVERY_RULE, run, wanted).size for run in runs)
        print_row(path.name, *(Counted(size.transitions, size.total) if size else "none" for size in sizes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--petrify", metavar="PROGRAM", help="petrify's path; without it only petrasp runs")
    parser.add_argument("--graphs", type=Path, metavar="FOLDER", help="a folder of state graphs")
    parser.add_argument("--models", nargs="+", default=RELABELLED, type=Path, metavar="FILE", help="nets to relabel")
    parser.add_argument("--modes", nargs="+", default=["compact", "plain"], choices=MODES, help="what petrasp is asked")
    parser.add_argument("--without", nargs="+", metavar="HEURISTIC", help="leave out each in turn, on the graphs")
    parser.add_argument("--cap", type=float, default=120, help="seconds after which a run is stopped (default: 120)")
    parser.add_argument("--petrify-cap", type=float, default=60, help="the same for petrify (default: 60)")
    parser.add_argument("--only", nargs="+", default=[""], metavar="WORD", help="inputs whose name contains a word")
    options = parser.parse_args()
    if options.petrify and not Path(options.petrify).is_file():
        parser.error(f"no such file: {options.petrify}")
    if options.graphs and not options.graphs.is_dir():
        parser.error(f"no such folder: {options.graphs}")
    paths, models = (
        [path for path in given if any(word in path.name for word in options.only)]
        for given in (graphs_in(options.graphs) if options.graphs else [], options.models)
    )
    if options.without:
        for mode in options.modes:
            ablation(paths, mode, options.without)
        return
    with tempfile.TemporaryDirectory() as folder:
        if paths:
            graphs(paths, Path(folder), options)
        if models:
            relabelled(models, Path(folder), options)


if __name__ == "__main__":
    main()
