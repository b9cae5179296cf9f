"""The least net that can do all that an LTS can."""

from dataclasses import replace

from pyasp_bridge.graphs.reshaping.building import reachable
from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.unfolding import Unfolding
from pyasp_bridge.models.deadline import NEVER
from pyasp_bridge.models.errors import InputError, InternalError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.repair.approximation import least_closure
from pyasp_bridge.theory.class_traits import judges_each_place
from pyasp_bridge.theory.selection import DEFINITIONS_ONLY, Theory
from pyasp_bridge.verifier import difference_up_to

from .options import SynthesisOptions
from .unsplit import unsplit_answer


def check_least_exists(target: Target, theory: Theory) -> None:
    if theory.rule_files:
        raise InputError("rules speak of nets that match an LTS exactly, so they do not go with an over-approximation")
    if not judges_each_place(target):
        classes = ", ".join(name for name in ALL_CLASSES if judges_each_place(Target(name)))
        raise InputError(
            f"there is no least {target.net_class} net in general, because whether a place is allowed depends on "
            f"the other places. Over-approximate in one of {classes}; or keep the class, and try --split or "
            "--up-to language"
        )


def approximate_answer(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    """Raises UndecidedError at a limit."""
    check_least_exists(target, theory)
    result = unsplit_answer(lts, target, theory, run, options)
    if result.net:
        return replace(result, exact=True)
    hidden, limits = options.hide, options.limits
    if options.up_to == "isomorphism":
        start = reachable(lts)
    else:
        # A deterministic net simulates an LTS exactly if it has its words, so bisimulation asks for no more.
        start = Unfolding(minimal(lts, "language", hidden, limits, run), limits, run).grown()
    with run.stage("over-approximation"):
        closure = least_closure(start, target, replace(DEFINITIONS_ONLY, constants=theory.constants), limits, run)
    run.stats["states of the over-approximation"] = len(closure.states)
    result = unsplit_answer(closure, target, theory, run, replace(options, hide=()))
    if not result.net:
        raise InternalError("the over-approximation has no net")
    allowed = run if run.remaining() else NEVER
    for net in (result.net, *result.alternatives):
        # The bound was verified on the closure.
        if missing := difference_up_to(net, lts, None, "inclusion", hidden, limits, allowed):
            raise InternalError(f"the over-approximation failed verification: {missing.message}")
    extra = difference_up_to(result.net, lts, None, "language", hidden, limits, allowed)
    return replace(result, lts=lts, exact=False, extra_word=extra.sequence if extra else None)
