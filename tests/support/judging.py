"""Run synthesis on a Target and hold its result to an expected verdict."""

import pyasp_bridge
from pyasp_bridge import verifier
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.theory.selection import EVERY_RULE


def synthesized(lts, target, **options):
    return pyasp_bridge.synthesize(lts, target.net_class, **target.side_conditions_dict(), **options)


def answered(lts, target, run):
    return answer(lts, target, EVERY_RULE, run, SynthesisOptions())


def check_verdict(lts, target, solvable, run=None):
    """The result, which must have this verdict and a correct net or an explanation to go with it."""
    result = answered(lts, target, run) if run else synthesized(lts, target)
    context = f"{target}, labels {lts.labels}, edges {list(lts.edges())}"
    assert result.verdict == ("solvable" if solvable else "unsolvable"), context
    assert (result.net is not None, result.explanation is None) == (solvable, solvable), context
    if solvable:
        assert sorted(result.net.transitions) == sorted(lts.labels), context
        assert verifier.fault(result.net, lts, target.located(lts)) is None, context
    return result
