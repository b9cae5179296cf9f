"""Hold an explanation to the LTS and to the oracle, which shares no rule with synthesis."""

import re
from dataclasses import replace
from functools import cache

from support import oracle

import pyasp_bridge
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.theory.selection import EVERY_RULE


def explained(lts, target, **options):
    return pyasp_bridge.explain(lts, target.net_class, **target.side_conditions_dict(), **options)


def tuned_answer(lts, net_class, *, minimal_witness=True, **tuning):
    run = Run(tuning=[Explaining(**tuning)])
    return answer(lts, Target(net_class), EVERY_RULE, run, SynthesisOptions(minimal_witness=minimal_witness))


def check_witness(explanation, lts, target, *, minimal):
    """The witness is part of the LTS and valid; with `minimal`, it is minimal and says so."""
    context = f"{target}, edges {list(lts.edges())}: {explanation}"
    edges, states = set(lts.edges()), set(lts.states)
    enabled = {edge[:2] for edge in edges}
    assert edges.issuperset(explanation.edges), context
    assert all(s in states and t in lts.labels and (s, t) not in enabled for s, t in explanation.disabled), context
    assert all(s != t and {s, t} <= states for s, t in explanation.distinct), context
    spec = oracle.Spec.of_witness(explanation, lts.labels, lts.states[lts.initial])
    assert not _satisfiable(spec, target.located(lts)), context
    if minimal:
        assert explanation.minimal, context
        assert all(_satisfiable(rest, target.located(lts)) for _, rest in spec.without_each_item()), context


def check_steps(explanation):
    """Each step is a sentence that leans on earlier ones only."""
    assert explanation.steps
    for number, step in enumerate(explanation.steps, 1):
        assert step[-1] in ".]:" and "  " not in step and " ," not in step, step
        assert not re.search(r"(?<!\S)(\S+) and \1 (share|are|form|lie)|(?<!\S)(\S+)'s .* below \3's\.", step), step
        for cited in re.findall(r"[Ss]teps? ((?:\d+(?:, | and | to )?)+)", step):
            assert all(0 < int(earlier) < number for earlier in re.findall(r"\d+", cited)), step


def _satisfiable(spec, target):
    if target.locations or target.marking_multiple > 1:
        return oracle.satisfiable(spec, target)
    return _remembered(_renamed(replace(spec, initial=None)), target)


_remembered = cache(oracle.satisfiable)


def _renamed(spec):
    """Names by first mention, so that the oracle is asked once for the many witnesses of one shape."""
    state = {name: str(index) for index, name in enumerate(spec.states)}
    mentioned = [label for _, label, _ in spec.edges] + [label for _, label in spec.disabled]
    label = {name: str(index) for index, name in enumerate(dict.fromkeys([*mentioned, *spec.labels]))}
    return oracle.Spec(
        tuple(label.values()),
        tuple((state[s], label[t], state[end]) for s, t, end in spec.edges),
        tuple((state[s], label[t]) for s, t in spec.disabled),
        tuple((state[s], state[t]) for s, t in spec.distinct),
    )
