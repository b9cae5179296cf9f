"""The small transition systems in tests/cases, each with the classes that solve it."""

import json
import random
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from pyasp_bridge.models.lts import LTS

CASES = Path(__file__).resolve().parents[1] / "cases"


@dataclass(frozen=True)
class Case:
    name: str
    """A named case's file name without .aut, else "line N" of verdicts.jsonl."""
    text: str
    """The LTS in .aut format."""
    solvable: frozenset[str]

    @cached_property
    def lts(self):
        # Read here, so that a fault in the product's reader cannot hide one in synthesis.
        initial, _, states = re.findall(r"\d+", self.text.partition("\n")[0])
        edges = re.findall(r'\((\d+),\s*"(.*)",\s*(\d+)\)', self.text)
        return LTS.from_edges(edges, initial, states=map(str, range(int(states))))

    def verdict(self, net_class):
        return "solvable" if net_class in self.solvable else "unsolvable"

    def __repr__(self):
        return self.name


@cache
def named_cases():
    """The paper's figures and the traps."""
    rows = [line.partition("\t") for line in (CASES / "named.tsv").read_text(encoding="utf-8").splitlines()[1:]]
    return tuple(
        Case(file.removesuffix(".aut"), (CASES / file).read_text(encoding="utf-8"), frozenset(classes.split()))
        for file, _, classes in rows
    )


def named_case(name):
    return {case.name: case for case in named_cases()}[name]


@cache
def listed_cases():
    """All of verdicts.jsonl."""
    rows = map(json.loads, (CASES / "verdicts.jsonl").read_text(encoding="utf-8").splitlines())
    return tuple(Case(f"line {line}", row["lts"], frozenset(row["solvable"])) for line, row in enumerate(rows, 1))


def all_cases():
    return named_cases() + listed_cases()


def sample_cases(count, seed=0, max_labels=None, max_states=None):
    """A seeded sample of verdicts.jsonl that takes turns among the sets of solving classes, so rare ones are in it."""
    groups = {}
    for case in listed_cases():
        labels, states = len(case.lts.labels), len(case.lts.states)
        if labels <= (max_labels or labels) and states <= (max_states or states):
            groups.setdefault(case.solvable, []).append(case)
    rng = random.Random(seed)
    turns = [
        (turn, rng.random(), case)
        for group in groups.values()
        for turn, case in enumerate(rng.sample(group, len(group)))
    ]
    return [case for _, _, case in sorted(turns, key=lambda entry: entry[:2])[:count]]
