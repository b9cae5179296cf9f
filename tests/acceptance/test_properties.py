import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import oracle
from support.cases import named_cases, sample_cases
from support.judging import check_verdict
from support.random_nets import mutated, random_net, renamed

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.target import CLASSES, Target

_PRINT_RESULTS = """
import json
from support.cases import named_cases
from pyasp_bridge import synthesize
for case in named_cases():
    for name in ("brac", "wcp", "ac", "wac", "general"):
        print(json.dumps(synthesize(case.lts, name).to_dict()))
"""


@pytest.mark.parametrize("name", CLASSES)
def test_the_graph_of_a_random_net_is_solved_in_its_class(name):
    self_loops = 0
    for seed in range(30 if name in ("brac", "wcp") else 8):
        _, lts = random_net(name, seed, transitions=4 + seed % 4)
        check_verdict(lts, Target(name), True)
        self_loops += (lts.source == lts.target).any()
    assert self_loops


@pytest.mark.parametrize("name", CLASSES)
def test_graphs_with_one_edge_changed_get_the_oracles_verdict(name):
    for seed in range(8):
        lts = mutated(random_net(name, seed, transitions=4, max_states=10)[1], seed)
        check_verdict(lts, Target(name), oracle.solvable(lts, Target(name)))


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(10, seed=1)], ids=repr)
def test_renaming_and_reordering_keep_the_verdict(case):
    for turn, name in enumerate(("brac", "brac", "wcp", "wcp", "ac", "rac")):
        check_verdict(renamed(case.lts, turn), Target(name), name in case.solvable)


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("conditions", [{}, {"pure": True, "bound": 1}], ids=str)
def test_a_declared_label_that_never_occurs_gets_a_dead_transition(name, conditions):
    target = Target(name, **conditions)
    for edges, labels in [("", "x"), ("", "xy"), ("0a0", "x"), ("0a1", "x"), ("0a1 1b0", "xy"), ("0a1 0b1", "x")]:
        lts = LTS.from_edges(map(tuple, edges.split()), "0", labels=labels)
        check_verdict(lts, target, oracle.solvable(lts, target))


@pytest.mark.parametrize("name", CLASSES)
def test_degenerate_systems(name):
    for edges, solvable in [("", True), ("0a0", True), ("0a1 0a2", False), ("0a0 1a0", False), ("0a1 1a1", False)]:
        check_verdict(LTS.from_edges(map(tuple, edges.split()), "0"), Target(name), solvable)


def test_every_process_gives_the_same_results():
    tests = Path(__file__).resolve().parents[1]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tests, tests.parent)))}
    outputs = [
        subprocess.check_output([sys.executable, "-c", _PRINT_RESULTS], env=environment | {"PYTHONHASHSEED": seed})
        for seed in ("1", "2")
    ]
    assert b'"consume"' in outputs[0]
    assert outputs[0] == outputs[1]
