"""The predicates of the claim language, by name and arity, and the constraints that its questions take."""

from collections.abc import Mapping

# What a claim derives.
COUNTEREXAMPLE = {("counterexample", 0), ("counterexample", 1)}
PREMISE = {("premise", 0), ("premise", 1)}
OUTPUTS = COUNTEREXAMPLE | PREMISE | {("demand", 2), ("for_class", 1), ("claim", 1)}

# What it reads.
OF_STATES = {("state", 1), ("initial", 1), ("edge", 3)}
OF_LABELS = {("label", 1), ("occurs", 1), ("self_loop", 1), ("implies", 2), ("disables", 2)}
_ENABLING = {(name, 2) for name in ("equivalent", "stricter", "independent", "conflict", "no_conflict")}
_PRESETS = {(name, 2) for name in ("equal", "included", "disjoint", "dashed", "overlap")}
_CONCLUSIONS = _PRESETS | {("contradiction", 0), ("because", 3), ("rule_kind", 2), ("_unfounded", 1)}
# What asp/workbench/relations.lp and founded.lp show.
OF_RULES = _ENABLING | _CONCLUSIONS | {("falls_under", 3)}
OF_CLASS = _CONCLUSIONS | {("class", 1)}
INPUTS = OF_STATES | OF_LABELS | OF_RULES | OF_CLASS

# What it asks.
SOLVABLE = {("solvable", 1), ("solvable", 2)}
QUESTIONS = SOLVABLE | {("region", 2)}

Constraints = Mapping[str, tuple[str, ...]]
"""What stands in the arguments of each."""

OF_NETS = dict.fromkeys(("disjoint", "overlap", "equal", "included", "at_most"), ("label", "label"))
OF_REGIONS = {
    "equal": ("label", "label"),
    "at_most": ("label", "label"),
    "consumes": ("label",),
    "produces": ("label",),
    "disabled": ("state", "label"),
    "distinct": ("state", "state"),
}


def no_constraint(text: str, constraints: Constraints) -> str:
    known = ", ".join(f"{name}/{len(arguments)}" for name, arguments in constraints.items())
    return f"{text} is no constraint here; there are {known}, no/1, all/1 and tuples"
