"""Read and write transition systems and nets."""

import os
from typing import cast

from pyasp_bridge.formats import writing
from pyasp_bridge.formats.atomic import write_atomically
from pyasp_bridge.formats.catalogue import Path
from pyasp_bridge.formats.context import Context
from pyasp_bridge.formats.reading import as_lts, as_net, file_name, read
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run


def read_lts(
    path: Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    initial: str | None = None,
    prune_unreachable: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> LTS:
    """Read an LTS, or a net as its reachability graph.

    Parameters
    ----------
    path
        A file, packed with gzip or not; "-" is standard input.
    format, encoding
        Needed only where the content does not tell.
    initial
        The initial state, where the file marks none or another.
    prune_unreachable
        Drop the states that cannot be reached.
    limits
        The most that is read.

    Returns
    -------
    LTS
        A file that may not mean what its author thinks also gives a FormatWarning.

    Raises
    ------
    InputError
        With the file, line and cause. For a net with no finite graph it is an UnboundedNetError.
    UndecidedError
        If the graph of a net exceeds the limits.

    Examples
    --------
    >>> write(LTS.from_edges([("0", "a", "1")], initial="0"), "once.aut")
    >>> list(read_lts("once.aut").edges())
    [('0', 'a', '1')]
    """
    context = Context(file_name(path), limits, initial=initial)
    return as_lts(read(path, context, format=format, encoding=encoding, prune_unreachable=prune_unreachable), context)


def read_net(
    path: Path, *, format: str | None = None, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS
) -> Net:
    """Read a place/transition net.

    Parameters
    ----------
    path, format, encoding, limits
        As for `read_lts`.

    Returns
    -------
    Net
        Whatever the file holds beyond it, and is harmless to ignore, gives a FormatWarning.

    Raises
    ------
    InputError
        With the file, line and cause; also if the file holds an LTS.

    Examples
    --------
    >>> from pyasp_bridge import Place
    >>> write(Net(("a",), (Place("p", 2, consume={"a": 1}),)), "twice.pnml")
    >>> read_net("twice.pnml").places[0].tokens
    2
    """
    context = Context(file_name(path), limits)
    return as_net(read(path, context, format=format, encoding=encoding), context.name)


def write(model: LTS | Net | Result, path: Path, *, format: str | None = None) -> None:
    """Write an LTS, a net or a certificate. An existing file is replaced only by a complete new one.

    Parameters
    ----------
    model
        An LTS or a net. Or an "unsolvable" result, whose certificate goes to a file that ends in `.smt2`.
    path
        Its suffix names the format, and a further `.gz` packs the file.
    format
        Takes the place of the suffix.

    Returns
    -------
    None
        A name that the format cannot hold is escaped, with a FormatWarning.

    Raises
    ------
    InputError
        If the format is unknown or cannot hold the model, or the file cannot be written.
    TypeError
        If `model` is none of these.
    UndecidedError
        If the result has no certificate. The message says why.

    Examples
    --------
    >>> write(LTS.from_edges([("0", "a", "1")], initial="0"), "once.csv.gz")
    >>> read_lts("once.csv.gz")
    <LTS: 2 states, 1 edges, 1 labels>
    """
    if isinstance(model, Result) and os.fspath(path).lower().endswith(".smt2"):
        from pyasp_bridge.logic.certificate import certificate_of

        write_atomically(path, certificate_of(model, Run()))
    else:
        writing.write(cast(LTS | Net, model), path, format=format)
