"""Claims checked by enumeration, and the instances themselves."""

import os
from collections.abc import Iterable, Iterator, Mapping

from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.lts import LTS, require_lts
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.workbench.checking import RunOptions, checked, job_of, source_for
from pyasp_bridge.workbench.instances.bounds import Bounds
from pyasp_bridge.workbench.instances.properties import Where
from pyasp_bridge.workbench.listing import Listing
from pyasp_bridge.workbench.runs.report import Reports

from .arguments import Name, claims_named, theory_of


def check(
    claims: Name | Iterable[Name],
    *,
    states: int | None = None,
    labels: int | None = None,
    transitions: int | None = None,
    places: int | None = None,
    weight: int | None = None,
    tokens: int | None = None,
    words: int | None = None,
    cyclic: bool = False,
    random: int | None = None,
    aim: int | None = None,
    seed: int | None = None,
    on: LTS | Iterable[LTS] | None = None,
    where: str | Iterable[str] = (),
    solvable: bool | Name = False,
    net_class: Name | None = None,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    up_to: str = "isomorphism",
    rules: Name | Iterable[Name] = (),
    without: str | Iterable[str] = (),
    constants: Mapping[str, int | str] | None = None,
    time_limit: float | None = None,
    budget: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    checkpoint: Name | None = None,
) -> Reports:
    """Check claims on every small instance, or find their smallest counterexamples. No counterexample is written.

    Parameters
    ----------
    claims
        The name of a shipped claim or of a rule, the path of a .lp file, or the text of a claim; or several.
    states, labels, transitions, places, weight, tokens, words, cyclic, random, seed, where
        The instances, as for `enumerate_lts`.
    aim
        Instead, search random nets until this many graphs meet the premise of each claim.
    on
        Instead, your own LTS, or several.
    solvable
        Only instances that a net solves: of `net_class`, or of the class named here.
    net_class, plain, pure, bound
        The class in place of each claim's `for_class`, and that of the nets.
    up_to
        With "language", a net of that class solves an LTS if it has the same firing sequences.
    rules, without
        As for `synthesize`.
    constants
        Values for the constants of your files, as ASP terms.
    time_limit, budget
        Seconds for each question, and for the whole run. At either, the verdict is "undecided".
    jobs, scheduler
        The number of processes, or the address of a Dask scheduler. A script that asks for several processes needs
        the usual `if __name__ == "__main__":`.
    checkpoint
        A file that keeps the state, so that the same call resumes the run.

    Returns
    -------
    list
        A result for each claim, with `name`, `verdict`, `instances`, `met_premise`, `counterexample` and `to_dict()`.
        The list and each result print as `petrasp check` prints them, and show in a notebook.

    Raises
    ------
    InputError
        For an unknown name, a mistake in a claim, rule or class, or arguments that do not go together.
    TypeError
        If `on` holds something other than an LTS.

    Examples
    --------
    >>> (result,) = check("counterexample :- solvable(general), not solvable(plain).", words=4)
    >>> result.verdict, result.counterexample.word
    ('refuted', 'aab')
    >>> [result.verdict for result in check(["case-2", "keller"], states=2)]
    ['holds', 'holds']
    """
    if type(jobs) is not int or jobs < 1 or (scheduler and jobs > 1):
        raise InputError(f"jobs must be a whole number of at least 1, and 1 with a scheduler, not {jobs!r}")
    numbers = states, labels, transitions, places, weight, tokens, words, cyclic or None, random, seed, aim
    bounds = Bounds(*numbers, where=Where.of(where), spelling="{}=")
    target = _target(net_class, solvable, plain, pure, bound)
    theory = theory_of(rules, without, constants)
    given = None if on is None else [on] if isinstance(on, LTS) else list(on)
    for lts in given or ():
        require_lts(lts)
    how = RunOptions(Run(budget), jobs, scheduler, None if checkpoint is None else os.fspath(checkpoint))
    with claims_named(claims) as named:
        job = job_of(named, target, theory, solvable=bool(solvable), time_limit=time_limit, up_to=up_to)
        return checked(job, source_for(job, bounds, None if given is None else [(g, None) for g in given]), how)


def enumerate_lts(
    *,
    states: int | None = None,
    labels: int | None = None,
    transitions: int | None = None,
    places: int | None = None,
    weight: int | None = None,
    tokens: int | None = None,
    words: int | None = None,
    cyclic: bool = False,
    random: int | None = None,
    seed: int | None = None,
    where: str | Iterable[str] = (),
    solvable: bool | Name = False,
    net_class: Name | None = None,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
) -> Iterator[LTS]:
    """Every deterministic, reachable LTS within bounds, once up to the names of states and labels, smallest first.

    Parameters
    ----------
    states, labels
        The most states and labels: 4 and 3, unless given.
    transitions, places, weight, tokens
        Instead, the graphs of all bounded nets with at most so many of the first two, of `net_class` if given. The
        weight of an arc and the initial tokens of a place are at most 1, unless given.
    words, cyclic
        Instead, the words up to this length over `labels` letters, 2 unless given; closed to cycles if `cyclic`.
    random, seed
        Only a sample of this size.
    where
        Only those with all of these properties, in a list or a text such as "persistent, not deadlock". They are the
        notions without arguments that a claim may use.
    solvable
        Only those that a net solves: of `net_class`, or of the class named here.
    net_class, plain, pure, bound
        As for `synthesize`.

    Returns
    -------
    Iterator
        Of LTS with states "0", "1", ... and labels "a", "b", ...

    Raises
    ------
    InputError
        For an unknown class, or arguments that do not go together.
    UndecidedError
        After the last LTS, if others were left out because it is not known whether the class solves them.

    Examples
    --------
    >>> [list(lts.edges()) for lts in enumerate_lts(states=2, labels=1, solvable="brac")]
    [[], [('0', 'a', '0')], [('0', 'a', '1')]]
    >>> [list(lts.edges()) for lts in enumerate_lts(states=2, labels=1, where="reversible, not deadlock")]
    [[('0', 'a', '0')], [('0', 'a', '1'), ('1', 'a', '0')]]
    """
    numbers = states, labels, transitions, places, weight, tokens, words, cyclic or None, random, seed
    target = _target(net_class, solvable, plain, pure, bound)
    return _listed(Listing(Bounds(*numbers, where=Where.of(where), spelling="{}="), target, bool(solvable)))


def _listed(listing: Listing) -> Iterator[LTS]:
    yield from (instance.to_lts() for instance in listing.instances())
    if listing.undecided:
        raise UndecidedError(f"{listing.undecided} more may be solvable, but were left undecided")


def _target(net_class: Name | None, solvable: bool | Name, plain: bool, pure: bool, bound: int | None) -> Target | None:
    names = {os.fspath(name) for name in (net_class, solvable) if name is not None and not isinstance(name, bool)}
    if len(names) > 1:
        raise InputError("solvable= and net_class= name different classes")
    if not (names or plain or pure or bound is not None):
        return None
    return Target(min(names, default="general"), plain, pure, bound).with_absolute_paths()
