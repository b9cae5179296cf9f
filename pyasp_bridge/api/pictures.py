"""Pictures and reports."""

import os

from pyasp_bridge import drawing
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.relations import Relations
from pyasp_bridge.models.result import Result


def draw(subject: LTS | Net | Result | Relations, path: str | os.PathLike[str], *, bare: bool = False) -> None:
    """Draw into a file whose suffix chooses the format.

    Parameters
    ----------
    subject
        An LTS, a net, a result, or what `relations` returns.
    path
        .dot and .gv give DOT, .svg an image, .tikz and .tex a picture for LaTeX, and .html a self-contained report.
    bare
        Leave out title, legend and remarks, as for a paper. Remarks, such as that a part is left out, become warnings.

    Returns
    -------
    None
        An existing file is replaced only by a complete new one.

    Raises
    ------
    InputError
        For another suffix, a file that cannot be written, or the .svg of anything but a net without Graphviz.
    TypeError
        For any other subject.

    Examples
    --------
    >>> draw(LTS.from_edges([("0", "a", "1")], initial="0"), "once.dot")
    >>> os.path.exists("once.dot")
    True
    """
    drawing.draw(subject, path, bare=bare)
