"""Where an LTS or a net stands among the classes."""

from collections.abc import Iterable

from pyasp_bridge.answers.classification import Classification, classification
from pyasp_bridge.models.hiding import names_to_hide
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES, Target


def classify(
    model: LTS | Net,
    *,
    plain: bool = False,
    pure: bool = False,
    bound: int | None = None,
    time_limit: float | None = None,
    marking_multiple: int = 1,
    locations: bool = False,
    up_to: str | None = None,
    hide: str | Iterable[str] = (),
    hide_silent: bool = False,
    all_classes: bool = False,
    heuristics: bool = True,
) -> Classification:
    """The classes that solve an LTS, or that a net's structure belongs to, under the side conditions.

    Parameters
    ----------
    model
        An LTS or a net.
    plain, pure, bound, marking_multiple, locations, up_to, hide, hide_silent, heuristics
        As for `synthesize`.
    time_limit
        Seconds after which the classes that are still open count as `unknown`.
    all_classes
        Judge every shipped class, not only the first twelve.

    Returns
    -------
    Classification
        With the names of the classes in `holding`, `narrowest` and `unknown`, and a reason for each in `classes`.

    Raises
    ------
    InputError
        For a malformed net, or a number out of range.

    Examples
    --------
    >>> classify(LTS.from_edges([("0", "a", "1"), ("0", "b", "1")], initial="0")).narrowest
    ('efc', 'rac-strict')
    """
    widest = Target("general", plain, pure, bound, marking_multiple, locations)
    names = ALL_CLASSES if all_classes else CLASSES
    run = Run(time_limit, heuristics=heuristics)
    return classification(model, widest, run, up_to=up_to, hide=names_to_hide(hide, hide_silent), names=names)
