"""Time petrasp, and APT if its jar is given, on whole processes. See docs/benchmarks.md."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path
from statistics import geometric_mean

from processes import Run, median_run

APT_OPTIONS = {"general": "none", "plain": "plain", "efc": "plain,equal-conflict"}
OUR_OWN_CLASSES = ("brac", "wcp", "ac")
SLOW_SECONDS = 5


@dataclass(frozen=True)
class Input:
    name: str
    family: str
    states: int
    edges: int
    versus: list[str]
    """The classes in which both tools are run on it."""


class Bench:
    """Runs each command once and remembers the result, so that all tables rest on the same figures."""

    def __init__(self, folder: Path, options: argparse.Namespace) -> None:
        self.folder, self.options = folder, options
        self._runs: dict[tuple[str, ...], Run] = {}

    def synth(self, item: Input, net_class: str, suffix: str = ".aut") -> Run:
        return self._petrasp("synth", self._file(item, suffix), "--class", net_class, "--json")

    def verify(self, item: Input, net_class: str) -> Run:
        net = self.synth(item, net_class).output
        return self._petrasp("verify", str(net), self._file(item, ".aut"), "--class", net_class)

    def apt(self, item: Input, net_class: str) -> Run:
        options = f"{APT_OPTIONS[net_class]},quick-fail"
        return self._run("java", "-jar", self.options.apt, "synthesize", options, self._file(item, ".apt"))

    def _petrasp(self, *arguments: str) -> Run:
        run = self._run(sys.executable, "-m", "pyasp_bridge", *arguments)
        if not run.capped and run.exit_code not in ((0, 1) if arguments[0] == "synth" else (0,)):
            raise SystemExit(f"petrasp {' '.join(arguments)} ended with exit code {run.exit_code}")
        return run

    def _file(self, item: Input, suffix: str) -> str:
        return str(self.folder / f"{item.name}{suffix}")

    def _run(self, *command: str) -> Run:
        if command not in self._runs:
            output = self.folder / f"output_{len(self._runs)}"
            self._runs[command] = median_run(command, output, self.options.cap, self.options.repeats)
        return self._runs[command]


def our_places(run: Run) -> str:
    if run.capped:
        return "?"
    net = json.loads(run.output.read_bytes())["net"]
    return str(len(net["places"])) if net else "none"


def apt_places(run: Run) -> str:
    output = run.output.read_text(encoding="utf-8")
    if output.startswith("success: No"):
        return "none"
    places = re.search(r"^\.places$(.*?)^\.transitions$", output, re.M | re.S)
    return str(len(places[1].split())) if places else "?"


def seconds(run: Run) -> str:
    return f"over {run.seconds:g}" if run.capped else f"{run.seconds:.2f}"


def begin_table(title: str, columns: Sequence[str]) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print_row("---", *["--:"] * (len(columns) - 1))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def against_apt(bench: Bench, inputs: list[Input]) -> None:
    peer = ("APT s", "APT MB", "APT places", "ratio") if bench.options.apt else ()
    begin_table("Against APT" if peer else "Synthesis", ("input", "edges", "class", "s", "MB", "places", *peer))
    ratios, slow_ratios = [], []
    for item in inputs:
        for net_class in item.versus:
            ours = bench.synth(item, net_class, ".apt")
            cells = [item.name, f"{item.edges:,}", net_class, seconds(ours), f"{ours.megabytes:.0f}", our_places(ours)]
            if peer:
                theirs = bench.apt(item, net_class)
                answers = (our_places(ours), apt_places(theirs))
                if "?" not in answers and answers.count("none") == 1:
                    raise SystemExit(f"the verdicts differ on {item.name} as {net_class}")
                ratio = theirs.seconds / ours.seconds
                shown = f"{'over ' * theirs.capped}{ratio:.1f}"
                if answers[1] == "?" and not theirs.capped:
                    shown = "APT failed"
                else:
                    ratios.append(ratio)
                    slow_ratios += [ratio] if theirs.seconds >= SLOW_SECONDS else []
                cells += [seconds(theirs), f"{theirs.megabytes:.0f}", answers[1], shown]
            print_row(*cells)
    if ratios:
        print(f"\nThe least ratio of all {len(ratios)} rows is {min(ratios):.1f}.")
    if slow_ratios:
        print(
            f"On the {len(slow_ratios)} rows where APT needs {SLOW_SECONDS} s or more, the least ratio is "
            f"{min(slow_ratios):.1f} and the geometric mean is {geometric_mean(slow_ratios):.1f}."
        )


def by_class(bench: Bench, inputs: list[Input]) -> None:
    begin_table("Classes that APT lacks", ("input", "general s", *(f"{name} s" for name in OUR_OWN_CLASSES), "ratio"))
    for item in inputs:
        general, *others = runs = [bench.synth(item, name) for name in ("general", *OUR_OWN_CLASSES)]
        cells = [seconds(run) + " (no net)" * (run.exit_code == 1) for run in runs]
        print_row(item.name, *cells, f"{max(run.seconds for run in others) / general.seconds:.1f}")


def against_verification(bench: Bench, inputs: list[Input]) -> None:
    begin_table("Against verification alone", ("input", "class", "synth s", "MB", "verify s", "ratio"))
    for item in sorted((item for item in inputs if item.versus), key=lambda item: item.edges)[-3:]:
        for name in ("general", *OUR_OWN_CLASSES):
            if (ours := bench.synth(item, name)).exit_code == 0:
                floor = bench.verify(item, name)
                ratio = f"{ours.seconds / floor.seconds:.1f}"
                print_row(item.name, name, seconds(ours), f"{ours.megabytes:.0f}", seconds(floor), ratio)


def growth(bench: Bench, inputs: list[Input]) -> None:
    begin_table("Growth, as general", ("from", "to", "edges ×", "time ×", "memory ×", "s", "MB"))
    for members in families(inputs).values():
        for small, large in pairwise(members):
            before, after = bench.synth(small, "general"), bench.synth(large, "general")
            factors = (large.edges / small.edges, after.seconds / before.seconds, after.megabytes / before.megabytes)
            print_row(small.name, large.name, *(f"{f:.1f}" for f in factors), seconds(after), f"{after.megabytes:.0f}")


def families(inputs: list[Input]) -> dict[str, list[Input]]:
    ordered = sorted((item for item in inputs if item.family != "cut"), key=lambda item: (item.family, item.edges))
    return {family: list(members) for family, members in groupby(ordered, key=lambda item: item.family)}


def draw_chart(bench: Bench, inputs: list[Input], path: str) -> None:
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams["svg.fonttype"] = "none"
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for family, members in families([item for item in inputs if "general" in item.versus]).items():
        edges = [item.edges for item in members]
        ours = [bench.synth(item, "general", ".apt").seconds for item in members]
        (line,) = axes.loglog(edges, ours, "o-", label=family)
        if bench.options.apt:
            axes.loglog(edges, [bench.apt(item, "general").seconds for item in members], "x--", color=line.get_color())
    peer = f", APT dashed (stopped at {bench.options.cap:g} s)" if bench.options.apt else ""
    axes.set(xlabel="edges of the LTS", ylabel="seconds, whole process", title=f"General nets: petrasp solid{peer}")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--apt", metavar="JAR", help="APT's jar; without it only petrasp is timed")
    parser.add_argument("--cap", type=float, default=120, help="seconds after which a run is stopped (default: 120)")
    parser.add_argument("--repeats", type=int, default=5, help="short runs are the median of this many (default: 5)")
    parser.add_argument("--only", nargs="+", default=[], metavar="WORD", help="inputs whose name contains a word")
    parser.add_argument("--chart", default="benchmark.svg", help="where time against size is drawn")
    options = parser.parse_args()
    if options.apt and not Path(options.apt).is_file():
        parser.error(f"no such file: {options.apt}")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, Path(__file__).with_name("inputs.py"), folder, *options.only], check=True)
        inputs = [Input(**entry) for entry in json.loads(Path(folder, "inputs.json").read_text(encoding="utf-8"))]
        bench = Bench(Path(folder), options)
        for table in (against_apt, by_class, against_verification, growth):
            table(bench, inputs)
        try:
            draw_chart(bench, inputs, options.chart)
        except ModuleNotFoundError:
            print('No chart: it needs matplotlib, which pip install ".[bench]" brings.', file=sys.stderr)


if __name__ == "__main__":
    main()
