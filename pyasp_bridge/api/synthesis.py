"""A net for an LTS, or the reason why there is none."""

import os
from collections.abc import Iterable

from pyasp_bridge.answers.options import SynthesisOptions, default_class
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.answers.targets import checked_target
from pyasp_bridge.models.equivalence import names_of
from pyasp_bridge.models.hiding import names_to_hide
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS, require_lts
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import EVERY_RULE, Theory

_Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


def synthesize(
    lts: LTS,
    net_class: str | None = None,
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    time_limit: float | None = None,
    minimize: bool = False,
    solutions: int = 1,
    marking_multiple: int = 1,
    locations: bool = False,
    over_approximate: bool = False,
    split: bool = False,
    compact: bool = False,
    up_to: str | None = None,
    hide: str | Iterable[str] = (),
    hide_silent: bool = False,
    rules: _Paths = (),
    without: str | Iterable[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    heuristics: bool = True,
) -> Result:
    """Find a net of the class whose reachability graph matches the LTS, or the reason why there is none.

    Parameters
    ----------
    lts
        The behaviour that is wanted.
    net_class
        The name of a class, the path of a class file, or several as in "ec,merge-free". The default is "brac", or
        "general" for an over-approximation, or "plain" for a compact net.
    plain, pure, bound
        Side conditions: no weight above 1; no transition that both takes from and puts on a place; at most this
        many tokens on a place.
    time_limit
        Seconds after which the verdict is "unknown".
    minimize
        Look for the fewest places, or with `split` for the fewest transitions.
    solutions
        Look for up to this many nets with different preset structures.
    marking_multiple
        Every place starts with a multiple of this many tokens.
    locations
        Transitions that share an input place have the same location in `lts.locations`.
    over_approximate
        Find the least bounded net that can do all that the LTS can. The result has `exact` and `extra_word`.
    split
        Let several transitions carry one label, where no net exists otherwise. The net then has `labels`.
    compact
        Make places, transitions and arcs few together, and split labels wherever that pays. The result has `size`.
    up_to
        How closely the net must match: "isomorphism", "bisimulation" or "language". The default is the first, or
        the last for an LTS that was read as a language.
    hide, hide_silent
        Labels or signals to make silent, up to language; and whether to hide what the file marks as silent.
    rules
        Your own rules: the path of a .lp file, or several.
    without
        Rules to switch off: an id such as "triangle(12)", a family such as "triangle" or a kind, or several.
    limits
        The most states and edges that may be built on the way before the verdict is "unknown".
    heuristics
        False runs the exact kernel alone. It may take far longer, and the net is not tidied.

    Returns
    -------
    Result
        A verified `net`, or an `explanation`, or neither if a limit was reached.

    Raises
    ------
    InputError
        For an unknown class, rule, label or relation, a faulty file, a number out of range, or an
        over-approximation in a class that has no least net.
    TypeError
        If `lts` is no LTS.

    Examples
    --------
    >>> lts = LTS.from_edges([("idle", "start", "busy"), ("busy", "stop", "idle")], initial="idle")
    >>> result = synthesize(lts, "brac")
    >>> result.verdict, len(result.net.places)
    ('solvable', 2)
    >>> twice = LTS.from_edges([("0", "a", "1"), ("1", "a", "0")], initial="0")
    >>> synthesize(twice).verdict, synthesize(twice, up_to="language").verdict
    ('unsolvable', 'solvable')
    >>> synthesize(twice, split=True).net.labels
    {'a/1': 'a', 'a/2': 'a'}
    """
    require_lts(lts)
    options = SynthesisOptions(
        split=split,
        compact=compact,
        fewest_places=minimize,
        solutions=solutions,
        over_approximate=over_approximate,
        up_to=up_to or "",
        hide=names_to_hide(hide, hide_silent),
        limits=limits,
    )
    net_class = default_class(over_approximate, compact) if net_class is None else net_class
    target = checked_target(net_class, plain, pure, bound, marking_multiple, locations)
    run = Run(time_limit, heuristics=heuristics)
    return answer(lts, target, _theory(target, rules, without, run), run, options)


def explain(
    lts: LTS,
    net_class: str = "brac",
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    time_limit: float | None = None,
    all_problems: bool = False,
    marking_multiple: int = 1,
    locations: bool = False,
    split: bool = False,
    up_to: str | None = None,
    hide: str | Iterable[str] = (),
    hide_silent: bool = False,
    rules: _Paths = (),
    without: str | Iterable[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    heuristics: bool = True,
) -> Result:
    """As `synthesize`, with the argument for a failure, and its witness shrunk until no item can be dropped.

    Parameters
    ----------
    lts, net_class, plain, pure, bound, marking_multiple, locations, up_to, hide, hide_silent
        As for `synthesize`.
    rules, without, limits, heuristics
        As for `synthesize`.
    time_limit
        Seconds for all the work. Without it, shrinking stops after 20 s.
    split
        As for `synthesize`. The result's `split.labels` then has the edges and the reason for each split label.
    all_problems
        Also list every unsolvable separation problem.

    Returns
    -------
    Result
        If the verdict is "unsolvable", its `explanation` has the witness and the `steps` of the argument.
        Up to language or bisimulation, the witness names its states by words.

    Raises
    ------
    InputError, TypeError
        As `synthesize` does.

    Examples
    --------
    >>> lts = LTS.from_edges([("0", "a", "1"), ("1", "a", "0")], initial="0")
    >>> why = explain(lts, "general").explanation
    >>> why.distinct, why.minimal
    ((('0', '1'),), True)
    """
    require_lts(lts)
    options = SynthesisOptions(
        split=split,
        minimal_witness=True,
        all_problems=all_problems,
        up_to=up_to or "",
        hide=names_to_hide(hide, hide_silent),
        limits=limits,
    )
    target = checked_target(net_class, plain, pure, bound, marking_multiple, locations)
    run = Run(time_limit, heuristics=heuristics)
    return answer(lts, target, _theory(target, rules, without, run), run, options)


def _theory(target: Target, rules: _Paths, without: str | Iterable[str], run: Run) -> Theory:
    files = tuple(os.fspath(path) for path in ([rules] if isinstance(rules, str | os.PathLike) else rules))
    switches = names_of(without)
    if not (files or switches):
        return EVERY_RULE
    from pyasp_bridge.solvers.asp import parse_term
    from pyasp_bridge.theory.user_files import check_user_files

    theory = Theory(tuple(map(parse_term, switches)), files)
    check_user_files(target, theory, run)
    return theory
