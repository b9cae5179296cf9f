"""Synthesis, from an LTS to a result."""

from dataclasses import replace

from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.hiding import hidden_in
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import with_signals_of
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import Theory

from .options import SynthesisOptions
from .unsplit import unsplit_answer


def answer(lts: LTS, target: Target, theory: Theory, run: Run, options: SynthesisOptions) -> Result:
    options = options.suited_to(lts)
    lts, hidden = hidden_in(lts, options.hide)
    options, target = replace(options, hide=hidden), target.located(lts, hidden)
    try:
        if options.over_approximate:
            from .approximation import approximate_answer

            result = approximate_answer(lts, target, theory, run, options)
        elif options.may_split:
            from .splitting import split_answer

            result = split_answer(lts, target, theory, run, options)
        else:
            result = unsplit_answer(lts, target, theory, run, options)
    except UndecidedError as limit:
        result = Result("unknown", target, lts, notes=(str(limit),))
    except InternalError:
        _check_promises(target, theory)
        raise
    # A net has been judged by the class file itself. All else rests on what the file promises.
    claims_more = options.fewest_places or options.solutions > 1 or options.over_approximate or options.may_split
    if result.explanation or claims_more:
        _check_promises(target, theory)
    return replace(
        result,
        net=result.net and with_signals_of(lts, result.net),
        alternatives=tuple(with_signals_of(lts, net) for net in result.alternatives),
        notes=(*result.notes, *target.remarks),
        stats=dict(run.stats),
        up_to=options.up_to,
        hidden=options.hide,
        constants=theory.constants,
    )


def _check_promises(target: Target, theory: Theory) -> None:
    if target.is_custom:
        from pyasp_bridge.theory.promises import check_promises

        check_promises(target, theory.constants)
