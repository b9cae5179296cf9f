"""Synthesis up to language or bisimulation, with one transition a label. The theory is in docs/languages.md."""

from dataclasses import replace

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import Theory

from .exact import exact_answer
from .options import SynthesisOptions
from .word_graph import WordGraph

WORD_NAMES = "a state is named by a shortest word that leads to it, and [] is the start"
ONLY_BOUNDED = "only bounded nets are considered"


def answer_in_words(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    # What is said of all nets, or of all problems, needs the whole unfolding.
    whole = options.fewest_places or options.solutions > 1 or options.all_problems or bool(theory.rule_files)
    # Unfolding on demand goes by the witnesses of failures, so it suits neither the best witness nor none.
    on_demand = not (options.minimal_witness or options.verdict_alone)
    words = WordGraph(lts, options.up_to, options.hide, options.limits, run, whole=whole, on_demand=on_demand)
    if words.branching:
        return Result("unsolvable", target, words.graph, explanation=words.branching)

    def search(graph: LTS) -> Result:
        run.stats["states after unfolding"] = len(graph.states)
        # On a part of the unfolding, a failure counts only with a witness.
        in_part = replace(options, wider_classes=False, verdict_alone=False, needs_witness=True)
        return exact_answer(graph, target, theory, run, options if words.is_whole else in_part)

    result = words.outcome(search, run)
    if result.explanation is None:
        return result
    return replace(result, notes=(*result.notes, WORD_NAMES, *[ONLY_BOUNDED] * (not target.bound)))
