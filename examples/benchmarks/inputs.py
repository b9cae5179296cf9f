"""Write the benchmark's inputs into a folder, with inputs.json to list them. Called by run.py."""

import csv
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from pyasp_bridge import LTS, read_lts, synthesize, write

HERE = Path(__file__).parent
APT_CLASSES = ("general", "plain", "efc")
# Each family gets its unsolvable variant from its largest member up to this size, which APT can still handle.
LARGEST_TO_BREAK = 25_000
EDGES_TRIED = 40


def benchmark_inputs(wanted: list[str]) -> Iterator[tuple[str, LTS, dict[str, Any]]]:
    """Each input whose name contains one of the wanted words: its name, its LTS, and its entry in the list."""

    def is_wanted(name: str) -> bool:
        return not wanted or any(word in name for word in wanted)

    if is_wanted("fig1"):
        yield "fig1", read_lts(HERE.parent / "fig1.aut"), {"family": "fig1", "versus": ["general"]}
    with open(HERE / "nets" / "nets.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    small = (row for row in sorted(rows, key=lambda row: int(row["edges"])) if int(row["states"]) <= LARGEST_TO_BREAK)
    to_break = {row["file"].split("_")[0]: row for row in small}
    for row in rows:
        name, family = row["file"].removesuffix(".apt"), row["file"].split("_")[0]
        if is_wanted(name):
            lts = read_lts(HERE / "nets" / row["file"])
            classes = [name for name in APT_CLASSES if name in row["classes of this net"].split()]
            yield name, lts, {"family": family, "versus": classes}
            if row is to_break[family]:
                broken, net_class = unsolvable_variant(lts)
                yield f"{name}_cut", broken, {"family": "cut", "versus": [net_class]}
    for shape, sizes in ((cycle, (10**4, 10**5, 10**6)), (counter, (10**4, 10**5, 10**6)), (sequence, (100, 1000))):
        for size in sizes:
            if is_wanted(name := f"{shape.__name__}_{size}"):
                yield name, shape(size), {"family": shape.__name__, "versus": []}


def unsolvable_variant(lts: LTS) -> tuple[LTS, str]:
    """One edge less, all states still reachable, and the widest of APT's classes in which that is unsolvable.

    That is not always `general`: in a safe net, one weighted place can forbid any single edge.
    """
    edges = len(lts.source)
    for net_class in APT_CLASSES:
        for step in range(EDGES_TRIED):
            kept = np.arange(edges) != (edges // 2 + step * edges // EDGES_TRIED) % edges
            cut = LTS(lts.states, lts.labels, lts.source[kept], lts.label[kept], lts.target[kept], lts.initial)
            reason = synthesize(cut, net_class).explanation
            if reason and reason.edges:
                return cut, net_class
    raise SystemExit("no edge tried makes this input unsolvable")


def cycle(states: int) -> LTS:
    """abab..., closed to a ring: no net can tell the rounds apart."""
    return LTS.from_edges(((str(i), "ab"[i % 2], str((i + 1) % states)) for i in range(states)), "0")


def counter(tokens: int) -> LTS:
    steps = (edge for i in range(tokens) for edge in ((str(i), "up", str(i + 1)), (str(i + 1), "down", str(i))))
    return LTS.from_edges(steps, "0")


def sequence(labels: int) -> LTS:
    return LTS.from_edges(((str(i), f"t{i}", str(i + 1)) for i in range(labels)), "0")


def main(folder: Path, wanted: list[str]) -> None:
    listed = []
    for name, lts, entry in benchmark_inputs(wanted):
        for suffix in (".aut", ".apt") if entry["versus"] else (".aut",):
            write(lts, folder / f"{name}{suffix}")
        listed.append({"name": name, "states": len(lts.states), "edges": len(lts.source), **entry})
    (folder / "inputs.json").write_text(json.dumps(listed), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
