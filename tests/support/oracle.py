"""Decide solvability from the class definitions alone, with z3. It shares nothing with synthesis or the verifier.

Every class but sm is closed under removing places, so if any net meets a specification, one with at most a place for
each separation problem does. Problems get their place one at a time, until the net found solves the others as well. A
state machine has two places for each transition at most, and gets them all at the start.

    solvable(lts, Target("brac", pure=True))
    satisfiable(Spec.of_witness(explanation, lts.labels), Target("brac"))
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, count, permutations
from math import lcm

import z3

from pyasp_bridge.models.net import Net, Place

PLAIN_CLASSES = {"plain", "mg", "efc", "ac", "brac", "rac", "rac-strict", "conflict-free", "fc", "sm", "brac-places"}
# These limit the number of places in a block, so a place may have to solve several problems.
_BLOCK_CLASSES = {"brac", "rac", "rac-strict", "brac-weights"}
_COUNTING_CLASSES = {*_BLOCK_CLASSES, "fc", "sm"}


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
    def of_witness(cls, witness, labels, initial=None):
        """`witness` is an Explanation or its JSON; `labels` and `initial` are those of the whole LTS."""
        parts = witness if isinstance(witness, dict) else witness.to_dict()
        return cls(
            tuple(labels), *(tuple(map(tuple, parts[key])) for key in ("edges", "disabled", "distinct")), initial
        )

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
    return _search(Spec.of_lts(lts), target.located(lts)) if is_reachable(lts) else None


def satisfiable(spec, target):
    """Whether some net of the target meets the specification. A witness is valid if none does."""
    return _search(spec, target) is not None


def needless_items(spec, target):
    """The items that a valid witness stays valid without. It is minimal if there are none."""
    return [item for item, rest in spec.without_each_item() if not satisfiable(rest, target)]


def fewest_places(lts, target):
    """The least number of places among the nets that solve the LTS, or None if there is no such net."""
    return fewest_places_for(Spec.of_lts(lts), target.located(lts)) if solvable(lts, target) else None


def fewest_places_for(spec, target):
    """The same for a specification that some net meets."""
    formula = _Formula(spec, target)
    for places in count():
        solved = (formula.solved(problem, range(places)) for problem in formula.problems)
        if formula.holds_with(*solved, *formula.demands()):
            return places
        formula.add_place()


def is_reachable(lts):
    edges, reached = list(lts.edges()), {lts.states[lts.initial]}
    while fresh := {target for source, _, target in edges if source in reached} - reached:
        reached |= fresh
    return len(reached) == len(lts.states)


def _search(spec, target):
    formula = _Formula(spec, target)
    if "sm" in formula.classes:
        for _ in range(2 * len(formula.labels)):
            formula.add_place()
        formula.add(*formula.demands())
    # A witness has few problems, and one call for all of them is quickest.
    pending = formula.problems if len(formula.problems) <= 4 else formula.problems[:1]
    while True:
        for problem in pending:
            place = formula.add_place()
            formula.add(formula.solved(problem, range(0 if formula.classes & _COUNTING_CLASSES else place, place + 1)))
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
        self.classes = set(target.net_class.split(","))
        self.plain = target.plain or bool(self.classes & PLAIN_CLASSES)
        # Without a limit on weights or tokens, a rational net scales to an integer one.
        self.sort = "Int" if self.plain or target.bound else "Real"
        # A label that the specification does not mention needs no arcs, unless every place must have some.
        used = {label for _, label, _ in spec.edges} | {label for _, label in spec.disabled}
        self.labels = [label for label in spec.labels if label in used or self.classes & {"mg", "wmg", "sm"}]
        self.transitions = range(len(self.labels))
        state = {name: index for index, name in enumerate(spec.states)}
        label = {name: index for index, name in enumerate(self.labels)}
        self.edges = [(state[source], label[name], state[end]) for source, name, end in spec.edges]
        self.problems = [("<", f"m{state[name]}", f"b{label[event]}") for name, event in spec.disabled]
        self.problems += [("distinct", f"m{state[first]}", f"m{state[second]}") for first, second in spec.distinct]
        self.start = None if spec.initial is None else f"m{state[spec.initial]}"
        self.together = [(s, t, u) for (s, t, _), (at, u, _) in combinations(self.edges, 2) if s == at and t != u]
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

    def demands(self):
        """Each transition of a state machine has an input place and an output place."""
        weights = self.weights if "sm" in self.classes else ()
        return [_any(f"(> {weight}_{p} 0)" for p in range(self.places)) for weight in weights]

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
        if self.sort == "Int" and self.start and self.target.marking_multiple > 1:
            self.add(f"(= 0 (mod {self.start}_{p} {self.target.marking_multiple}))")
        where = dict(self.target.location_of)
        for t, u in combinations(self.transitions, 2) if self.target.locations else ():
            if where[self.labels[t]] != where[self.labels[u]]:
                self.add(f"(or (<= b{t}_{p} 0) (<= b{u}_{p} 0))")
        # A state machine gets more places than it may need. One with no arc and no token is as good as absent.
        absent = _all(f"(= {name}_{p} 0)" for name in self.markings + self.weights) if "sm" in self.classes else "false"
        for name in sorted(self.classes):
            self.add(*(f"(or {absent} {condition})" for condition in self._class_conditions(name, p)))
        return p

    def _class_conditions(self, name, p):
        """What the definition asks of place p, alone and together with the places before it."""
        pairs = list(combinations(self.transitions, 2))
        if name == "mg":
            yield from (f"(= 1 {_sum(f'{side}{t}_{p}' for t in self.transitions)})" for side in "bf")
        elif name in ("wmg", "t-net", "merge-free"):
            for side in "f" if name == "merge-free" else "bf":
                yield from (f"(or (<= {side}{t}_{p} 0) (<= {side}{u}_{p} 0))" for t, u in pairs)
                if name == "wmg":
                    yield _any(f"(> {side}{t}_{p} 0)" for t in self.transitions)
        elif name == "conflict-free":
            yield f"(or {self._at_most(p, 1)} {_all(f'(<= b{t}_{p} f{t}_{p})' for t in self.transitions)})"
        elif name == "homogeneous":
            yield from (f"(or (<= b{t}_{p} 0) (<= b{u}_{p} 0) (= b{t}_{p} b{u}_{p}))" for t, u in pairs)
        elif name == "bcf":
            yield from (f"(or (<= b{t}_{p} 0) (<= b{u}_{p} 0))" for _, t, u in self.together)
        elif name == "bicf":
            yield from (f"(>= m{s}_{p} (+ b{t}_{p} b{u}_{p}))" for s, t, u in self.together)
        elif name == "fc":
            yield from (f"(=> {self._meet(p, q)} (and {self._at_most(p, 1)} {self._at_most(q, 1)}))" for q in range(p))
        elif name == "sm":
            yield from (f"(or (<= {w}_{p} 0) (<= {w}_{q} 0))" for w in self.weights for q in range(p))
        elif name == "brac-places":
            yield from self._class_conditions("ac", p)
            for q, r in combinations(range(p), 2):
                alike = (self._alike(*pair) for pair in ((p, q), (p, r), (q, r)))
                yield f"(=> {self._linked(p, q, r)} {_any(alike)})"
        elif name == "cf":
            yield from (f"(or (<= b{t}_{p} 0) (<= b{u}_{p} 0))" for t, u in pairs)
        elif name in ("ec", "efc", "wcp"):
            both = "or" if name == "wcp" else "and"
            for t, u in pairs:
                yield f"(=> (and (> b{t}_{p} 0) (> b{u}_{p} 0)) ({both} below{t}_{u} below{u}_{t}))"
                yield f"(=> below{t}_{u} (<= b{t}_{p} b{u}_{p}))"
                yield f"(=> below{u}_{t} (<= b{u}_{p} b{t}_{p}))"
        elif name in ("wac", "ac", *_BLOCK_CLASSES):
            if name == "brac-weights":
                yield from self._class_conditions("wcp", p)
            for q in range(p):
                yield f"(=> {self._meet(p, q)} (or {self._within(p, q)} {self._within(q, p)}))"
                if name in _BLOCK_CLASSES:
                    yield from self._block_conditions(name, p, q)
        else:
            assert name in ("general", "plain"), name

    def _block_conditions(self, name, p, q):
        equal = self._alike(p, q)
        # Two places with properly nested postsets are alone in their block.
        for r in range(q):
            yield f"(=> {self._linked(p, q, r)} (and {equal} {self._alike(q, r)}))"
        if name in ("rac", "rac-strict"):
            yield f"(=> {self._meet(p, q)} (or {equal} (and {self._at_most(p, 2)} {self._at_most(q, 2)})))"
        if name == "rac-strict":
            yield f"(=> {equal} {self._at_most(p, 1)})"

    def _linked(self, p, q, r):
        return f"((_ at-least 2) {self._meet(p, q)} {self._meet(p, r)} {self._meet(q, r)})"

    def _alike(self, p, q):
        return _all(f"(= (> b{t}_{p} 0) (> b{t}_{q} 0))" for t in self.transitions)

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
        scale *= self.target.marking_multiple if self.sort == "Real" else 1
        return [{name: int(value * scale) for name, value in region.items()} for region in regions]

    def net(self, regions):
        def arcs(region, side):
            return {label: region[f"{side}{t}"] for t, label in enumerate(self.labels) if region[f"{side}{t}"]}

        places = (Place(f"p{p}", r.get("m0", 0), arcs(r, "b"), arcs(r, "f")) for p, r in enumerate(regions))
        return Net(self.spec.labels, tuple(places))
