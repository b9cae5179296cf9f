"""Decide solvability from the class definitions alone, with z3. It shares nothing with synthesis or the verifier.

Every class is closed under removing places, so if any net meets a specification, one with at most a place for each
separation problem does. Problems get their place one at a time, until the net found solves the others as well.

    solvable(lts, Target("brac", pure=True))
    satisfiable(Spec.of_witness(explanation, lts.labels), Target("brac"))
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, count, permutations
from math import lcm

import z3

from pyasp_bridge.models.net import Net, Place

PLAIN_CLASSES = {"plain", "mg", "efc", "ac", "brac", "rac", "rac-strict"}
# These limit the number of places in a block, so a place may have to solve several problems.
_COUNTING_CLASSES = {"brac", "rac", "rac-strict"}


@dataclass(frozen=True)
class Spec:
    """What a net with the transitions `labels` must do, under some assignment of markings to the states named."""

    labels: tuple
    edges: tuple = ()
    disabled: tuple = ()
    distinct: tuple = ()
    initial: str | None = None

    @classmethod
    def of_lts(cls, lts):
        edges, states = tuple(lts.edges()), list(lts.states)
        enabled = {edge[:2] for edge in edges}
        disabled = tuple((state, label) for state in states for label in lts.labels if (state, label) not in enabled)
        return cls(lts.labels, edges, disabled, tuple(combinations(states, 2)), states[lts.initial])

    @classmethod
    def of_witness(cls, witness, labels):
        """`witness` is an Explanation or its JSON; `labels` are those of the whole LTS."""
        parts = witness if isinstance(witness, dict) else witness.to_dict()
        return cls(tuple(labels), *(tuple(map(tuple, parts[key])) for key in ("edges", "disabled", "distinct")))

    @property
    def states(self):
        named = [state for source, _, target in self.edges for state in (source, target)]
        named += [state for state, _ in self.disabled] + [state for pair in self.distinct for state in pair]
        return list(dict.fromkeys(named if self.initial is None else [self.initial, *named]))

    def without_each_item(self):
        for part in ("edges", "disabled", "distinct"):
            items = getattr(self, part)
            for index, item in enumerate(items):
                yield item, replace(self, **{part: items[:index] + items[index + 1 :]})


def solvable(lts, target):
    return find_net(lts, target) is not None


def find_net(lts, target):
    """A net of the target whose reachability graph is the LTS, or None."""
    return _search(Spec.of_lts(lts), target) if _is_reachable(lts) else None


def satisfiable(spec, target):
    """Whether some net of the target meets the specification. A witness is valid if none does."""
    return _search(spec, target) is not None


def needless_items(spec, target):
    """The items that a valid witness stays valid without. It is minimal if there are none."""
    return [item for item, rest in spec.without_each_item() if not satisfiable(rest, target)]


def fewest_places(lts, target):
    """The least number of places among the nets that solve the LTS, or None if there is no such net."""
    if not solvable(lts, target):
        return None
    formula = _Formula(Spec.of_lts(lts), target)
    for places in count():
        if formula.holds_with(*(formula.solved(problem, range(places)) for problem in formula.problems)):
            return places
        formula.add_place()


def _is_reachable(lts):
    edges, reached = list(lts.edges()), {lts.states[lts.initial]}
    while fresh := {target for source, _, target in edges if source in reached} - reached:
        reached |= fresh
    return len(reached) == len(lts.states)


def _search(spec, target):
    formula = _Formula(spec, target)
    # A witness has few problems, and one call for all of them is quickest.
    pending = formula.problems if len(formula.problems) <= 4 else formula.problems[:1]
    while True:
        for problem in pending:
            place = formula.add_place()
            formula.add(
                formula.solved(problem, range(0 if target.net_class in _COUNTING_CLASSES else place, place + 1))
            )
        if not formula.holds():
            return None
        regions = formula.regions()
        pending = [problem for problem in formula.problems if not any(_solves(r, problem) for r in regions)][:1]
        if not pending:
            return formula.net(regions)


def _solves(region, problem):
    relation, left, right = problem
    return region[left] < region[right] if relation == "<" else region[left] != region[right]


def _all(terms):
    return f"(and true {' '.join(terms)})"


def _any(terms):
    return f"(or false {' '.join(terms)})"


def _sum(terms):
    return f"(+ 0 0 {' '.join(terms)})"


class _Formula:
    """A net under construction, in SMT-LIB text, which z3 takes far faster than its Python terms.

    Place p holds m{s}_{p} tokens in state s; label t takes b{t}_{p} from it and puts f{t}_{p} on it.
    """

    def __init__(self, spec, target):
        self.spec, self.target, self.places = spec, target, 0
        self.plain = target.plain or target.net_class in PLAIN_CLASSES
        # Without a limit on weights or tokens, a rational net scales to an integer one.
        self.sort = "Int" if self.plain or target.bound else "Real"
        # A label that the specification does not mention needs no arcs, unless every place must have some.
        used = {label for _, label, _ in spec.edges} | {label for _, label in spec.disabled}
        self.labels = [label for label in spec.labels if label in used or target.net_class == "mg"]
        self.transitions = range(len(self.labels))
        state = {name: index for index, name in enumerate(spec.states)}
        label = {name: index for index, name in enumerate(self.labels)}
        self.edges = [(state[source], label[name], state[end]) for source, name, end in spec.edges]
        self.problems = [("<", f"m{state[name]}", f"b{label[event]}") for name, event in spec.disabled]
        self.problems += [("distinct", f"m{state[first]}", f"m{state[second]}") for first, second in spec.distinct]
        self.markings = [f"m{index}" for index in state.values()]
        self.weights = [f"{side}{t}" for side in "bf" for t in self.transitions]
        self.solver = z3.SimpleSolver()
        self.text = [f"(declare-const below{t}_{u} Bool)" for t, u in permutations(self.transitions, 2)]

    def add(self, *terms):
        self.text += [f"(assert {term})" for term in terms]

    def holds(self, *assumptions):
        self.solver.from_string("\n".join(self.text))
        self.text = []
        answer = self.solver.check(*assumptions)
        assert answer != z3.unknown, self.solver.reason_unknown()
        return answer == z3.sat

    def holds_with(self, *terms):
        switch = f"switch{self.places}"
        self.text.append(f"(declare-const {switch} Bool)")
        self.add(f"(=> {switch} {_all(terms)})")
        return self.holds(z3.Bool(switch))

    def solved(self, problem, places):
        relation, left, right = problem
        return _any(f"({relation} {left}_{p} {right}_{p})" for p in places)

    def add_place(self):
        p = self.places
        self.places += 1
        for name in self.markings + self.weights:
            self.text.append(f"(declare-const {name}_{p} {self.sort})")
            self.add(f"(>= {name}_{p} 0)")
        for source, t, end in self.edges:
            self.add(f"(>= m{source}_{p} b{t}_{p})", f"(= (+ m{end}_{p} b{t}_{p}) (+ m{source}_{p} f{t}_{p}))")
        if self.plain:
            self.add(*(f"(<= {weight}_{p} 1)" for weight in self.weights))
        if self.target.pure:
            self.add(*(f"(or (<= b{t}_{p} 0) (<= f{t}_{p} 0))" for t in self.transitions))
        if self.target.bound:
            self.add(*(f"(<= {marking}_{p} {self.target.bound})" for marking in self.markings))
        self.add(*self._class_conditions(p))
        return p

    def _class_conditions(self, p):
        """What the definition asks of place p, alone and together with the places before it."""
        name, pairs = self.target.net_class, list(combinations(self.transitions, 2))
        if name == "mg":
            yield from (f"(= 1 {_sum(f'{side}{t}_{p}' for t in self.transitions)})" for side in "bf")
        elif name == "cf":
            yield from (f"(or (<= b{t}_{p} 0) (<= b{u}_{p} 0))" for t, u in pairs)
        elif name in ("ec", "efc", "wcp"):
            both = "or" if name == "wcp" else "and"
            for t, u in pairs:
                yield f"(=> (and (> b{t}_{p} 0) (> b{u}_{p} 0)) ({both} below{t}_{u} below{u}_{t}))"
                yield f"(=> below{t}_{u} (<= b{t}_{p} b{u}_{p}))"
                yield f"(=> below{u}_{t} (<= b{u}_{p} b{t}_{p}))"
        elif name in ("wac", "ac", *_COUNTING_CLASSES):
            for q in range(p):
                yield f"(=> {self._meet(p, q)} (or {self._within(p, q)} {self._within(q, p)}))"
                if name in _COUNTING_CLASSES:
                    yield from self._block_conditions(p, q)
        else:
            assert name in ("general", "plain"), name

    def _block_conditions(self, p, q):
        equal = f"(and {self._within(p, q)} {self._within(q, p)})"
        # Two places with properly nested postsets are alone in their block.
        for r in range(q):
            linked = f"((_ at-least 2) {self._meet(p, q)} {self._meet(p, r)} {self._meet(q, r)})"
            yield f"(=> {linked} (and {equal} {self._within(q, r)} {self._within(r, q)}))"
        if self.target.net_class != "brac":
            yield f"(=> {self._meet(p, q)} (or {equal} (and {self._at_most(p, 2)} {self._at_most(q, 2)})))"
        if self.target.net_class == "rac-strict":
            yield f"(=> {equal} {self._at_most(p, 1)})"

    def _meet(self, p, q):
        return _any(f"(and (> b{t}_{p} 0) (> b{t}_{q} 0))" for t in self.transitions)

    def _within(self, p, q):
        if self.plain:
            return _all(f"(=> (> b{t}_{p} 0) (> b{t}_{q} 0))" for t in self.transitions)
        return _all(f"(<= b{t}_{p} b{t}_{q})" for t in self.transitions)

    def _at_most(self, p, consumers):
        return f"((_ at-most {consumers}) false {' '.join(f'(> b{t}_{p} 0)' for t in self.transitions)})"

    def regions(self):
        """The values of each place's variables, in whole numbers."""
        model = self.solver.model()
        values = {variable.name(): model[variable] for variable in model.decls()}
        regions = [
            {name: Fraction(values[f"{name}_{p}"].as_string()) for name in self.markings + self.weights}
            for p in range(self.places)
        ]
        scale = lcm(*(value.denominator for region in regions for value in region.values()))
        return [{name: int(value * scale) for name, value in region.items()} for region in regions]

    def net(self, regions):
        def arcs(region, side):
            return {label: region[f"{side}{t}"] for t, label in enumerate(self.labels) if region[f"{side}{t}"]}

        places = (Place(f"p{p}", r["m0"], arcs(r, "b"), arcs(r, "f")) for p, r in enumerate(regions))
        return Net(self.spec.labels, tuple(places))
