"""Claims decided for all nets, and rules discovered."""

from collections.abc import Iterable, Mapping

from pyasp_bridge.discovery.rules import Discovery
from pyasp_bridge.discovery.search import discovered
from pyasp_bridge.models.target import DEFAULT_CLASS, WIDEST_CLASS, Target
from pyasp_bridge.proofs.proving import judged
from pyasp_bridge.proofs.report import Judgements

from .arguments import Name, claims_named, theory_of


def prove(
    claims: Name | Iterable[Name],
    *,
    net_class: Name | None = None,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    rules: Name | Iterable[Name] = (),
    without: str | Iterable[str] = (),
    constants: Mapping[str, int | str] | None = None,
    time_limit: float | None = None,
) -> Judgements:
    """Prove claims for all bounded nets, or refute them. No file is written.

    Parameters
    ----------
    claims
        As for `check`. The name or the file of a class stands for its promises, such as `lies_within`.
    net_class, plain, pure, bound, rules, without, constants
        As for `check`.
    time_limit
        Seconds for each claim. It allows more work than there is without it.

    Returns
    -------
    list
        A result for each claim, with `name`, `verdict` ("proved", "refuted" or "open"), `reason`, `counterexample`,
        `proofs`, `save(folder)` and `to_dict()`. A proof has the conditions that are `used` and `unused`, its `axioms`,
        and `smtlib()`. The list and each result print as `petrasp prove` prints them.

    Raises
    ------
    InputError
        For an unknown name, or a mistake in a claim, rule or class.

    Examples
    --------
    >>> (result,) = prove("counterexample :- disables(A, B), self_loop(A), self_loop(B), solvable(general).")
    >>> result.verdict, result.proofs[0].unused
    ('proved', ['self_loop(B)'])
    >>> prove("counterexample :- disables(A, B), self_loop(B), solvable(general).")[0].verdict
    'refuted'
    """
    is_named = net_class is not None or plain or pure or bound is not None
    target = Target(str(net_class or WIDEST_CLASS), plain, pure, bound).with_absolute_paths() if is_named else None
    with claims_named(claims) as named:
        return judged(named, target, theory_of(rules, without, constants), time_limit)


def discover(
    net_class: Name = DEFAULT_CLASS,
    *,
    labels: int = 3,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    rules: Name | Iterable[Name] = (),
    without: str | Iterable[str] = (),
    constants: Mapping[str, int | str] | None = None,
    time_limit: float | None = None,
) -> Discovery:
    """Find the rules about a few labels that a class obeys and the rules in force lack, and prove them.

    Parameters
    ----------
    net_class, plain, pure, bound, rules, without, constants
        As for `check`.
    labels
        The most that a rule names: 2 or 3.
    time_limit
        Seconds for all the work.

    Returns
    -------
    Discovery
        With `rules`, `complete`, `combinations`, `save(path)` and `to_dict()`. A rule has `id`, `proved`, `sentence`,
        `facts` and `lts`. It prints as `petrasp discover` prints it.

    Raises
    ------
    InputError
        For an unknown name, a mistake in a rule or class, or another number of labels.

    Examples
    --------
    >>> found = discover("wcp", labels=2, without="case(1)")
    >>> found.complete, [rule.facts for rule in found.rules]
    (True, [['disables(B, A)', 'not implies(A, B)', 'not implies(B, A)']])
    """
    target = Target(str(net_class), plain, pure, bound).with_absolute_paths()
    return discovered(target, theory_of(rules, without, constants), labels, time_limit)
