"""Read an explanation back from the JSON of a result."""

from typing import Any

from pyasp_bridge.models.equivalence import EQUIVALENCES, check_up_to
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.explanation import Explanation, Multipliers
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.word_explanation import WordExplanation

_ARITY = {"edges": 3, "paths": 3, "enabled": 3, "effect": 3, "disabled": 2, "distinct": 2}
_CONDITIONS = {"plain", "pure", "bound", "marking_multiple", "locations"}


def saved_explanation(document: dict[str, Any]) -> Explanation:
    """What can be checked: the witness, the multipliers, an unreachable state. The argument is left out."""
    version, saved = document.get("version", JSON_VERSION), document["explanation"]
    if type(version) is not int or version != JSON_VERSION:
        raise InputError(f"this file has version {version!r}, and this petrasp reads version {JSON_VERSION}")
    if document.get("verdict") != "unsolvable" or document.get("net") is not None:
        raise InputError('a result with an explanation must have the verdict "unsolvable" and no net')
    if not isinstance(saved, dict):
        raise InputError('"explanation" must be an object')
    unreachable = saved.get("unreachable")
    if not isinstance(unreachable, str | None):
        raise InputError('"unreachable" must be the name of a state')
    edges, disabled, distinct = (_rows(saved, key) for key in ("edges", "disabled", "distinct"))
    multipliers = _multipliers(saved.get("multipliers"))
    explanation = Explanation(
        "", edges=edges, disabled=disabled, distinct=distinct, multipliers=multipliers, unreachable=unreachable
    )
    up_to, hidden = document.get("up_to", "isomorphism"), document.get("hidden", [])
    if up_to not in EQUIVALENCES:
        raise InputError(f'"up_to" must be one of {", ".join(EQUIVALENCES)}')
    if up_to == "isomorphism":
        return explanation
    if not isinstance(hidden, list) or not all(isinstance(label, str) for label in hidden):
        raise InputError('"hidden" must be a list of labels')
    check_up_to(up_to, hidden)
    return WordExplanation(**vars(explanation), up_to=up_to, hidden=tuple(hidden), paths=_rows(saved, "paths"))


def claimed_target(document: dict[str, Any]) -> Target:
    """The class and all side conditions."""
    net_class, conditions = document.get("class"), document.get("side_conditions", {})
    if not isinstance(net_class, str):
        raise InputError('"class" must be the name of a class')
    if not isinstance(conditions, dict) or conditions.keys() - _CONDITIONS:
        raise InputError('"side_conditions" must be an object with "plain", "pure" and "bound"')
    plain, pure, bound = conditions.get("plain", False), conditions.get("pure", False), conditions.get("bound")
    if not (type(plain) is type(pure) is bool and (bound is None or type(bound) is int)):
        raise InputError('"plain" and "pure" must be true or false, and "bound" a whole number or null')
    multiple, locations = conditions.get("marking_multiple", 1), conditions.get("locations", False)
    if type(multiple) is not int or type(locations) is not bool:
        raise InputError('"marking_multiple" must be a whole number, and "locations" true or false')
    return Target(net_class, plain, pure, bound, multiple, locations)


def _multipliers(saved: Any) -> Multipliers | None:
    if saved is None:
        return None
    if not isinstance(saved, dict):
        raise InputError('"multipliers" must be an object or null')
    factors = {}
    for key in ("enabled", "effect", "disabled", "distinct"):
        rows = _rows(saved, key, int)
        factors[key] = {row[:-1]: row[-1] for row in rows}
        if len(factors[key]) < len(rows):
            raise InputError(f'"{key}" gives one item two multipliers')
    return Multipliers(**factors)


def _rows(members: dict[str, Any], key: str, *last: type) -> tuple[Any, ...]:
    rows, types = members.get(key), [str] * _ARITY[key] + list(last)
    if not isinstance(rows, list) or not all(isinstance(row, list) and list(map(type, row)) == types for row in rows):
        raise InputError(f'"{key}" must be a list of lists of {_ARITY[key]} names{" and a whole number" * len(last)}')
    return tuple(map(tuple, rows))
