"""Synthesis up to language or bisimulation, with one transition a label. The theory is in docs/languages.md."""

from dataclasses import replace

from pyasp_bridge.models.deadline import NEVER
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.verifier import difference_up_to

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
    while True:
        run.stats["states after unfolding"] = len(words.graph.states)
        run.log("%d states after unfolding%s", len(words.graph.states), "" if words.is_whole else " in part")
        asked = replace(options, wider_classes=words.is_whole, verdict_alone=options.verdict_alone and words.is_whole)
        try:
            result = exact_answer(words.graph, target, theory, run, asked)
        except UndecidedError:
            # Some classes are left open where no net is found, and the unfolding may have one.
            if words.is_whole or not run.remaining():
                raise
            graph = words.graph
            words.unfold()
            if words.graph.source is graph.source:
                raise
            continue
        if result.explanation is None:
            break
        if explanation := words.confirmed(result.explanation):
            return replace(
                result, explanation=explanation, notes=(*result.notes, WORD_NAMES, *[ONLY_BOUNDED] * (not target.bound))
            )
    # So far the nets were verified against the reshaped graph only. One that came in time is not given up.
    allowed = run if run.remaining() else NEVER
    for net in () if words.is_input else filter(None, (result.net, *result.alternatives)):
        if found := difference_up_to(net, lts, target.bound, options.up_to, options.hide, options.limits, allowed):
            raise InternalError(f"the synthesised net failed verification: {found.message}")
    return replace(result, lts=lts)
