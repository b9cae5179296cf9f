"""Synthesis with one transition a label, up to any relation."""

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import Theory

from .exact import exact_answer
from .options import SynthesisOptions


def unsplit_answer(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    """A net with one transition a label, or why there is none. Raises UndecidedError at a limit."""
    if options.up_to == "isomorphism":
        return exact_answer(lts, target, theory, run, options)
    from .languages import answer_in_words

    return answer_in_words(lts, target, theory, run, options)
