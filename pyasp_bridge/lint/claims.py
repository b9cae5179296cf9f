"""Refuse a claim that could pass by mistake: one with a name that means nothing, or a rule that can never apply."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from pyasp_bridge.models.claim_language import (
    COUNTEREXAMPLE,
    INPUTS,
    OF_NETS,
    OF_REGIONS,
    OUTPUTS,
    QUESTIONS,
    no_constraint,
)
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import ALL_CLASSES, WIDEST_CLASS, Target
from pyasp_bridge.solvers.asp_syntax import Parsed, Pattern, RuleOutline, Signature, refuse_other_parts
from pyasp_bridge.solvers.terms import Term

from .inference import Inference
from .irreflexivity import same_label_findings
from .predicates import check_unread, did_you_mean, fault, heads_of, near_miss, read_by, remark, spelt
from .sorts import (
    ANYTHING,
    NOTHING,
    AbstractTerm,
    Some,
    Sort,
    arguments_in,
    atoms_of,
    certain,
    is_number,
    member_text,
    names_in,
    overlap,
    strangers,
)

_DEEPEST_CLASS = 6


def check_predicates(claim: Parsed, path: str, notions: set[Signature]) -> None:
    refuse_other_parts(claim.statements)
    rules, heads = claim.rules, heads_of(claim.rules)
    if not heads & COUNTEREXAMPLE:
        raise InputError("no rule derives counterexample or counterexample(Detail)", path)
    known = INPUTS | QUESTIONS | heads | claim.declared | notions
    for rule in rules:
        for name, arity in (head.signature for head in rule.heads):
            if (name, arity) in INPUTS | QUESTIONS or name.startswith("_"):
                raise fault(f"{name}/{arity} is given by petrasp; choose another name", rule)
            if name in ("counterexample", "premise") and arity > 1:
                raise fault(f"{name} takes one argument at most; put them in a tuple", rule)
            if name in ("for_class", "claim") and (rule.body or rule.chooses):
                raise fault(f"{name} must be a fact", rule)
        for name in (spelt(use.signature) for use in rule.body if use.signature not in known):
            raise fault(f"nothing defines {name}{did_you_mean(name, map(spelt, known))}", rule)


def check_terms(
    claim: Parsed, constants: Mapping[str, Pattern], rule_ids: Sort, read_class: Callable[[Term, bool], Target]
) -> set[Target]:
    """Whether or not an instance would ever reach them. Returns the classes that the claim is seen to name.

    `read_class` is also told whether the class is that of a single region.
    """
    rules = claim.rules
    _refuse_idle_rules(claim, rules)
    names = frozenset(name for name in ALL_CLASSES if name.isalpha())
    given = {("_id", 1): atoms_of("_id", rule_ids), ("_class", 1): atoms_of("_class", names)}
    inferred = Inference(rules, "claims", given, constants, own=(claim.declared | heads_of(rules)) - INPUTS)
    inferred.refuse_dead_code()
    for rule, cause, is_certain in same_label_findings(rules):
        if is_certain:
            raise fault(cause, rule)
        remark(cause, rule)
    named: set[Target] = set()
    for rule, (classes,) in (*inferred.in_heads(("for_class", 1)), *inferred.in_bodies(("class", 1))):
        with _at(rule):
            named |= {read_class(term, False) for term in _class_terms(classes)}
    constraints = _Constraints(inferred)
    for signature in sorted(QUESTIONS):
        for rule, (classes, *asked) in inferred.in_bodies(signature):
            with _at(rule):
                of_region = signature[0] == "region" and Some.STRING not in classes
                named |= {read_class(term, of_region) for term in _class_terms(classes)}
            for sort in asked:
                constraints.check(sort, signature[0], rule)
    constraints.refuse_unused_demands()
    return named


def _refuse_idle_rules(claim: Parsed, rules: list[RuleOutline]) -> None:
    spared = claim.declared | claim.shown
    read = OUTPUTS | spared | read_by(rules)
    for rule in (rule for rule in rules if rule.file == rules[0].file and rule.heads):
        if read.isdisjoint(h.signature for h in rule.heads) and any(u.signature in QUESTIONS for u in rule.body):
            name = spelt(rule.heads[0].signature)
            cause = f"nothing reads {name}, so its question is idle{near_miss(name, map(spelt, read))}"
            raise fault(cause, rule)
    check_unread(rules, OUTPUTS, spared)


class _Constraints:
    """Follows each constraint into the demands that it names."""

    def __init__(self, inferred: Inference) -> None:
        self._demands = list(inferred.in_heads(("demand", 2)))
        self._asked = NOTHING
        self._seen: set[tuple[AbstractTerm, str]] = set()

    def check(self, sort: Sort, question: str, rule: RuleOutline) -> None:
        if Some.TERM in sort or Some.FILTERED in sort:
            self._asked |= ANYTHING
        for member in certain(sort):
            if (member, question) not in self._seen:
                self._seen.add((member, question))
                self._check(member, question, rule)

    def refuse_unused_demands(self) -> None:
        for rule, (names, _) in self._demands:
            if names and not overlap(names, self._asked):
                name = member_text(min(names, key=member_text))
                cause = f"no question has all({name}), so this demand is idle{near_miss(name, names_in(self._asked))}"
                raise fault(cause, rule)

    def _check(self, member: AbstractTerm, question: str, rule: RuleOutline) -> None:
        vocabulary = OF_REGIONS if question == "region" else OF_NETS
        name, arguments = member[0] if isinstance(member, tuple) else None, arguments_in(member)
        if name == "" or (name, len(arguments)) == ("no", 1):
            for argument in arguments:
                self.check(argument, question, rule)
        elif (name, len(arguments)) == ("all", 1):
            self._follow(arguments[0], question, rule)
        elif isinstance(name, str) and len(arguments) == len(vocabulary.get(name, ())):
            for argument, kind in zip(arguments, vocabulary[name], strict=True):
                for wrong in (member_text(part) for part in certain(argument) if not is_number(part)):
                    raise fault(f"in {member_text(member)}, {wrong} is no {kind} of the LTS", rule)
        elif member != "contradiction":
            raise fault(no_constraint(member_text(member).replace(" ", ""), vocabulary), rule)

    def _follow(self, wanted: Sort, question: str, rule: RuleOutline) -> None:
        self._asked |= wanted
        known = NOTHING.union(*(names for _, (names, _) in self._demands))
        for name in strangers(wanted, known):
            word = name.split("(")[0]
            raise fault(f"no demand is named {name}{near_miss(word, names_in(known) - {word})}", rule)
        for origin, (names, constraint) in self._demands:
            # A name that may be anything says nothing of the kind of question that it serves.
            if overlap(names - ANYTHING, wanted - ANYTHING):
                self.check(constraint, question, origin)


def _class_terms(sort: Sort, depth: int = _DEEPEST_CLASS) -> Iterator[Term]:
    """Each name and each side condition at least once, with 1 for an unknown number."""
    for member in certain(sort) if depth else ():
        if isinstance(member, tuple):
            first, *rest = arguments_in(member) or [NOTHING]
            others = [next(_class_terms(part, 1), 1) for part in rest]
            narrowed = [*_class_terms(first, depth - 1)] or [WIDEST_CLASS]
            yield from ((str(member[0]), inner, *others) for inner in narrowed)
        elif member is not Some.STRING:
            yield 1 if isinstance(member, Some) else member


@contextmanager
def _at(rule: RuleOutline) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.line:
            raise
        raise fault(str(error), rule) from None
