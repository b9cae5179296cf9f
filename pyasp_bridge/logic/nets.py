"""A class of nets as a formula about `NET`, from its files and side conditions."""

from collections.abc import Sequence
from functools import cache

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import Constants, Target

from .completion import NET, Completion, facts_of
from .formulas import (
    TRUE,
    Definition,
    Expression,
    UntranslatableError,
    Value,
    Variable,
    both,
    call,
    free_variables,
    negation,
    same,
)
from .syntax import CONSTRAINT, Rules, Signature, atoms_in, read

_VIOLATION = ("violation", 1)
_VOCABULARY = ("nets/vocabulary.lp", "nets/postsets.lp", "nets/presets.lp")
_READ_BY_CLASSES = {
    *(("label", 1), ("label_location", 2), ("place", 1), ("consumes", 2), ("produces", 2), ("weight", 3)),
    *(("heavy", 1), ("enabled_together", 2), ("too_few_for_both", 3)),
}


@cache
def primitives(signature: Signature) -> list[Definition]:
    """The predicates that stand for the functions of `formulas.FUNCTIONS`."""
    label, place = Variable("T", "Label"), Variable("P", "Place")
    state, other = Variable("S", "State"), Variable("U", "State")
    atoms: list[tuple[tuple[Value, ...], Expression]] = [
        (("label", label), TRUE),
        (("state", state), TRUE),
        (("initial", state), same(call("state_number", state), 0)),
        (("enabled", state, label), call("enabled", state, label)),
        (("edge", state, label, other), call("edge", state, label, other)),
        (("label_location", label, call("location", label)), TRUE),
        (("solves",), call("solves", NET)),
        (("place", place), call("place", NET, place)),
        (("takes", place, label, call("takes", place, label)), TRUE),
        (("puts", place, label, call("puts", place, label)), TRUE),
        (("tokens", place, state, call("tokens", place, state)), TRUE),
    ]
    return [
        Definition("", atom, tuple(dict.fromkeys(free_variables((body, atom)))), body, is_inlined=True)
        for atom, body in atoms
        if (atom[0], len(atom) - 1) == signature
    ]


class Nets:
    """What asp/proofs/nets.lp says of a net, and the classes over it."""

    def __init__(self, constants: Constants = ()) -> None:
        self._constants, self._rules = constants, read([asp_file("proofs/nets.lp")])
        self.vocabulary = Completion("net", self._rules, primitives, context=(NET,))
        self.member = cache(self._member)

    def side_conditions(self, target: Target) -> Completion:
        """It has misfit/1 and has_misfit/0. The marking multiple is left to those who know the initial state."""
        asked: list[Value] = [*["plain"] * target.is_plain, *["pure"] * target.pure]
        asked += [("bound", target.bound)] if target.bound else []
        facts = facts_of(("side_condition", condition) for condition in asked)
        return Completion("side", self._rules, lambda name: [*facts(name), *primitives(name)], context=(NET,))

    def _member(self, target: Target) -> Definition:
        """Whether the net is in the class and meets the side conditions."""
        offences = [self.side_conditions(target).holds("has_misfit")]
        files = [[part.path] for part in target.parts] + [[asp_file("nets/locations.lp")]] * target.locations
        names = [part.name or "class" for part in target.parts] + ["distributed"] * target.locations
        programs = [read([*map(asp_file, _VOCABULARY), *paths]) for paths in files]
        for name, rules in zip(names, programs, strict=True):
            program = self._program(name, rules, programs, target)
            offences += [program.any_holds(_VIOLATION), program.any_holds(CONSTRAINT)]
        name = "_".join((*target.side_conditions, *names[: len(target.parts)]))
        return Definition("is", (name,), (NET,), both(*map(negation, offences)))

    def _program(self, name: str, rules: Rules, programs: Sequence[Rules], target: Target) -> Completion:
        """Each file of a combination keeps its predicates to itself, but not its constants and statements."""
        for rule in rules.rules if len(programs) > 1 else ():
            if any(atom.signature == _VIOLATION for atom in atoms_in(rule.body)):
                raise UntranslatableError(
                    "reading the violations of another class cannot be translated", *rule.location
                )
        rules.constants = {name: value for program in programs for name, value in program.constants.items()}
        rules.overrides = {name: value for program in programs for name, value in program.overrides.items()}
        properties = {
            *target.added_properties,
            *(stated for part in target.parts for stated in part.stated("class_has")),
        }
        facts = facts_of(("class_has", stated) for stated in sorted(properties))

        def inputs(signature: Signature) -> Sequence[Definition]:
            return self.vocabulary.definitions(signature) if signature in _READ_BY_CLASSES else facts(signature)

        return Completion(name, rules, inputs, self._constants, context=(NET,))
