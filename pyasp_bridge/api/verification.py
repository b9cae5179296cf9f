"""Check a net, an explanation or a whole result against an LTS."""

from collections.abc import Iterable
from typing import TypedDict, Unpack, overload

from pyasp_bridge.answers.verification import Terms, Verification, check_explanation, check_net, narrowed
from pyasp_bridge.explanation.witnesses.recheck import ExplanationCheck
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.hiding import names_to_hide
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS, require_lts
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target


class _Keywords(TypedDict, total=False):
    plain: bool
    pure: bool
    bound: int | None
    marking_multiple: int
    locations: bool
    up_to: str | None
    hide: str | Iterable[str]
    hide_silent: bool
    time_limit: float | None
    limits: Limits
    method: str | None


@overload
def verify(net: Net, lts: LTS, net_class: str | None = ..., **keywords: Unpack[_Keywords]) -> Verification: ...
@overload
def verify(
    net: Explanation, lts: LTS, net_class: str | None = ..., **keywords: Unpack[_Keywords]
) -> ExplanationCheck: ...
@overload
def verify(
    net: Result, lts: LTS, net_class: str | None = ..., **keywords: Unpack[_Keywords]
) -> Verification | ExplanationCheck: ...
def verify(
    net: Net | Explanation | Result,
    lts: LTS,
    net_class: str | None = None,
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    marking_multiple: int = 1,
    locations: bool = False,
    up_to: str | None = None,
    hide: str | Iterable[str] = (),
    hide_silent: bool = False,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    method: str | None = None,
) -> Verification | ExplanationCheck:
    """Whether the net lies in the class and its reachability graph matches the LTS.

    Parameters
    ----------
    net
        A net. Or an explanation, whose witness must then be part of the LTS and rule out the class. Or a result, whose
        net or explanation is checked for what the result claims, unless you name a class or a relation.
    lts
        The behaviour to compare with.
    net_class, plain, pure, bound, marking_multiple, locations
        As for `synthesize`, but any net will do unless a class is named.
    up_to
        As for `synthesize`, or "inclusion": the net can do every word of the LTS.
    hide, hide_silent
        Up to language or inclusion: labels that are silent on both sides, and whether what each marks as silent is.
    time_limit, limits
        The most seconds, and the most markings, to spend.
    method
        With "smt", z3 checks an explanation by its certificate.

    Returns
    -------
    Verification or ExplanationCheck
        True exactly if nothing is wrong. The first has `difference` and `class_fault`, the second `fault`.

    Raises
    ------
    InputError
        For a malformed net, an unknown class, label or relation, a faulty class file, or the verdict "unknown".
    TypeError
        If `lts` is no LTS, or `net` none of the three.
    UndecidedError
        If a limit is reached, or the class allows no certificate.

    Examples
    --------
    >>> from pyasp_bridge import Place
    >>> once = LTS.from_edges([("0", "a", "1")], initial="0")
    >>> twice = Net(("a",), (Place("p", 2, consume={"a": 1}),))
    >>> verify(twice, once).difference.sequence, bool(verify(twice, once, up_to="inclusion"))
    (('a', 'a'), True)
    """
    require_lts(lts)
    target = Target("general" if net_class is None else net_class, plain, pure, bound, marking_multiple, locations)
    subject, hidden = net, names_to_hide(hide, hide_silent)
    if isinstance(net, Result):
        if (found := net.net or net.explanation) is None:
            raise InputError(f'the verdict is "{net.verdict}", so there is neither a net nor an explanation to verify')
        subject, target = found, target if net_class else narrowed(net.target, target)
        up_to = up_to or ("inclusion" if net.exact is False else net.up_to)
        hidden = hidden or (net.hidden if up_to in ("language", "inclusion") else ())
    terms = Terms(up_to, hidden, limits=limits, run=Run(time_limit), method=method)
    if isinstance(subject, Net):
        return check_net(subject, lts, target, terms)
    if isinstance(subject, Explanation):
        return check_explanation(subject, lts, target, terms)
    raise TypeError(f"expected a net, an explanation or a result, not {type(net).__name__}; read_net gives a net")
