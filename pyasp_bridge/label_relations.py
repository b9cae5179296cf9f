"""The relations between labels, and the rules that settled them."""

from .deadline import Deadline
from .errors import InputError
from .explanation.summary import explain_defect
from .facts.specification import Specification
from .models.lts import LTS
from .models.relations import Enabling, LabelPair, Presets, Relations
from .models.target import Target
from .solvers.asp import Term
from .synthesis.derivation import Derivation, derive, normal_form
from .synthesis.theory import EVERY_RULE

_ENABLING: dict[int, Enabling] = {
    1: "independent",
    2: "independent",
    3: "equivalent",
    4: "equivalent",
    5: "implies",
    6: "implies",
}
_STRONGEST_FIRST: tuple[Presets, ...] = ("equal", "included", "disjoint", "dashed", "overlap")


def relations(lts: LTS, net_class: str = "brac", *, plain: bool = False, pure: bool = False) -> Relations:
    """What the rules conclude about the presets of each related pair of labels, before any search.

    >>> lts = LTS.from_edges([("0", "a", "1"), ("0", "b", "2")], initial="0")
    >>> [(pair.first, pair.second, pair.case, pair.presets) for pair in relations(lts, "wcp").pairs]
    [('a', 'b', 3, 'equal')]
    """
    target = Target(net_class, plain, pure)
    spec = whole_specification(lts, Deadline())
    return relations_of(spec, target, derive(spec, target, EVERY_RULE))


def whole_specification(lts: LTS, deadline: Deadline) -> Specification:
    spec = Specification.of_whole(lts, deadline)
    if not isinstance(spec, Specification):
        raise InputError(f"relations need a deterministic, reachable LTS: {explain_defect(lts, spec).summary}")
    return spec


def relations_of(spec: Specification, target: Target, derivation: Derivation) -> Relations:
    names = spec.lts.labels
    clash = derivation.first.get("contradiction")
    clashing = sorted({label for premise in (clash.premises if clash else ()) for label in labels_in(premise)})
    refuted = {
        frozenset(labels): step.rule
        for step in derivation.steps
        if step.conclusion == "contradiction"
        and len(labels := {label for premise in step.premises for label in labels_in(premise)}) == 2
    }
    pairs = []
    for (a, b), case in sorted(derivation.cases.items()):
        if case != 2 and (a < b or _ENABLING[case] == "implies"):
            presets, rules = _settled(derivation, a, b)
            if rule := refuted.get(frozenset((a, b))):
                presets, rules = "contradiction", (*rules, rule)
            pairs.append(LabelPair(names[a], names[b], _ENABLING[case], case in (1, 3, 5), case, presets, rules))
    loops = tuple(name for name, loop in zip(names, spec.enabling.self_loop, strict=True) if loop)
    about = ", ".join(names[label] for label in clashing if 0 <= label < len(names))
    where = f", for the labels {about}" if about else ""
    reason = f"{clash.rule} rules out every {target} net{where}" if clash else None
    return Relations(target, names, loops, tuple(pairs), reason)


def labels_in(fact: Term) -> list[int]:
    if isinstance(fact, tuple):
        return [label for argument in fact[1:] for label in labels_in(argument)]
    return [fact] if isinstance(fact, int) else []


def _settled(derivation: Derivation, a: int, b: int) -> tuple[Presets, tuple[str, ...]]:
    for presets in _STRONGEST_FIRST:
        if (fact := normal_form((presets, a, b))) in derivation.first:
            # The definitions only name what the LTS shows.
            rules = (step.rule for step in derivation.trace(fact) if step.premises or step.conclusion == fact)
            return presets, tuple(dict.fromkeys(rules))
    return "unknown", ()
