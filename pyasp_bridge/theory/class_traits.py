"""What kind of class a target has. Shipped files state it; for a user's it is read off the form of the rules."""

from functools import lru_cache
from typing import TYPE_CHECKING

from pyasp_bridge.models.classes.file import ClassFile
from pyasp_bridge.models.target import Constants, Target

if TYPE_CHECKING:
    from .class_form import Form


def demands_places(target: Target) -> bool:
    """Whether a net may leave the class when a place is removed."""
    return any(map(_demands, target.parts))


def is_hereditary(target: Target) -> bool:
    """Whether arcs alone decide if a net is in the class, and it stays there when places are removed."""
    return not target.reads_behaviour and not demands_places(target)


def judges_each_place(target: Target) -> bool:
    """Whether a net is in the class just if each of its places is, by its own arcs."""
    return is_hereditary(target) and all(
        "single_places" in part.stated("class_has") if part.name else _form_of(part).judges_each_place
        for part in target.parts
    )


def negates(target: Target, predicate: str) -> bool:
    """Whether the class may object to the lack of such an atom. No shipped one does."""
    return any(not part.name and part.reads(predicate) and _form_of(part).negates(predicate) for part in target.parts)


def names_each_demand(target: Target) -> bool:
    """Whether letting pass a violation of the net without places saves one of the spare places."""
    return all(_form_of(part).names_each_demand for part in target.parts if not part.name or _demands(part))


def spare_places(target: Target, labels: int, constants: Constants) -> float:
    """So many places are enough for the demands of the class. Infinite if no number is known."""
    if not demands_places(target):
        return 0
    from .class_form import enough_spare_places

    return sum(enough_spare_places(part, labels, constants) for part in target.parts if _demands(part))


@lru_cache(maxsize=64)
def _demands(part: ClassFile) -> bool:
    return "demands" in part.stated("class_has") if part.name else any(_form_of(part).demands())


def _form_of(part: ClassFile) -> "Form":
    # Imported here because it takes clingo's parser.
    from .class_form import form_of

    return form_of(part)
