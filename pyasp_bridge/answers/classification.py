"""Place an LTS or a net in the hierarchy of classes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from pyasp_bridge.models.equivalence import check_up_to, up_to_for
from pyasp_bridge.models.errors import InputError, InternalError, UndecidedError
from pyasp_bridge.models.hiding import hidden_in
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.regions.conditions import Disabled, Distinct
from pyasp_bridge.theory.hierarchy import subclasses
from pyasp_bridge.verifier import difference_up_to
from pyasp_bridge.verifier.structure import class_fault, malformation, target_fault

if TYPE_CHECKING:
    from pyasp_bridge.synthesis.question import Failure, Question

    from .word_graph import WordGraph

# A failure of a wide class, or a net of a narrow one, settles many others. The dearest searches come last.
_SEARCH_ORDER = ("general", "brac", "efc", "cf", "mg", "rac-strict", "rac", "ec", "wcp", "plain", "ac", "wac")


@dataclass(frozen=True)
class Membership:
    """Whether one class solves the LTS, or holds the net; None if a limit was reached."""

    holds: bool | None
    reason: str = ""
    places: tuple[str, ...] = ()
    """With `transitions`, the part of a net that keeps it out of the class."""
    transitions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Classification:
    """A `Membership` for each class, narrow ones first."""

    is_net: bool | None
    """None if a limit was reached before the input was read."""
    widest: Target
    """The class general under the side conditions asked for."""
    classes: Mapping[str, Membership]
    up_to: str = "isomorphism"
    hidden: tuple[str, ...] = ()

    @property
    def holding(self) -> tuple[str, ...]:
        """The classes that solve the LTS, or that the net belongs to."""
        return tuple(name for name, membership in self.classes.items() if membership.holds)

    @property
    def unknown(self) -> tuple[str, ...]:
        return tuple(name for name, membership in self.classes.items() if membership.holds is None)

    @property
    def narrowest(self) -> tuple[str, ...]:
        """Those of `holding` that contain no other one."""
        return tuple(name for name in self.holding if subclasses(name).isdisjoint(self.holding))

    def verdict(self, name: str) -> str:
        no, yes = ("not-member", "member") if self.is_net else ("unsolvable", "solvable")
        return {True: yes, False: no, None: "unknown"}[self.classes[name].holds]

    def to_dict(self) -> dict[str, Any]:
        """What `petrasp classify --json` prints."""
        classes: dict[str, dict[str, Any]] = {}
        for name, membership in self.classes.items():
            classes[name] = {"verdict": self.verdict(name), "reason": membership.reason}
            if self.is_net:
                classes[name] |= {"places": list(membership.places), "transitions": list(membership.transitions)}
        relation = {} if self.up_to == "isomorphism" else {"up_to": self.up_to, "hidden": list(self.hidden)}
        return {
            "version": JSON_VERSION,
            "input": {True: "net", False: "lts", None: None}[self.is_net],
            "side_conditions": self.widest.side_conditions_dict(),
            "holding": list(self.holding),
            "narrowest": list(self.narrowest),
            "classes": classes,
            **relation,
        }


def classification(
    model: LTS | Net,
    widest: Target,
    run: Run,
    limits: Limits = DEFAULT_LIMITS,
    up_to: str | None = None,
    hide: tuple[str, ...] = (),
    names: tuple[str, ...] = CLASSES,
) -> Classification:
    if isinstance(model, Net):
        if up_to or hide:
            raise InputError("a net is judged as it is; for nets that behave like it, classify its reachability graph")
        return Classification(True, widest, _of_net(model, widest, names, run, limits))
    up_to = up_to_for(model, up_to)
    check_up_to(up_to, hide)
    model, hide = hidden_in(model, hide)
    widest = widest.located(model, hide)
    try:
        run.check()
        found = _of_lts(_Searches(model, up_to, hide, limits, run), widest, names, run)
    except UndecidedError as limit:
        found = dict.fromkeys(names, Membership(None, str(limit)))
    return Classification(False, widest, {name: found[name] for name in names}, up_to, hide)


def _of_net(net: Net, widest: Target, names: tuple[str, ...], run: Run, limits: Limits) -> dict[str, Membership]:
    if cause := malformation(net):
        raise InputError(cause)
    otherwise = Membership(True)
    if widest.bound is not None and not target_fault(net, widest):
        otherwise = _boundedness(net, widest.bound, run, limits)

    def membership(name: str) -> Membership:
        try:
            found = target_fault(net, replace(widest, net_class=name))
        except UndecidedError as limit:
            return Membership(None, str(limit)) if otherwise.holds else otherwise
        return Membership(False, found.message, found.places, found.transitions) if found else otherwise

    return {name: membership(name) for name in names}


def _boundedness(net: Net, bound: int, run: Run, limits: Limits) -> Membership:
    from pyasp_bridge.graphs.reachability import UnboundedNetError, explore
    from pyasp_bridge.verifier.behaviour import difference

    unlabelled = replace(net, labels={})
    try:
        overflow = difference(unlabelled, explore(unlabelled, limits, run, None), bound)
    except UnboundedNetError as error:
        return Membership(False, error.cause)
    except UndecidedError as limit:
        return Membership(None, str(limit))
    return Membership(False, overflow.message) if overflow else Membership(True)


class _Searches:
    """Decides one class after another for an LTS."""

    def __init__(self, lts: LTS, up_to: str, hide: tuple[str, ...], limits: Limits, run: Run) -> None:
        from pyasp_bridge.graphs.specification import Specification

        self._lts, self._up_to, self._hide, self._limits = lts, up_to, hide, limits
        self._words: WordGraph | None = None
        self.hopeless: str | None = None
        """Why no class at all solves the LTS, if that takes no search."""
        if up_to != "isomorphism":
            from . import word_graph

            self._words = word_graph.WordGraph(lts, up_to, hide, limits, run)
            if self._words.branching:
                self.hopeless = self._words.branching.summary
                return
        self._run = run
        spec = Specification.of_whole(self._words.graph if self._words else lts, run, separate_states=not self._words)
        if isinstance(spec, Specification):
            self._spec = spec
        else:
            from pyasp_bridge.explanation.first_reason import reason_for_defect

            self.hopeless = reason_for_defect(lts, spec).summary

    def net(self, target: Target, run: Run) -> Net | str:
        """A verified net, or the reason why there is none."""
        from pyasp_bridge.heuristics import decide
        from pyasp_bridge.synthesis.question import Question
        from pyasp_bridge.synthesis.solve import verified_net

        words = self._words
        while not isinstance(outcome := decide(question := Question(self._spec, target, run=run)), list):
            if not words or words.is_whole or self._is_confirmed(words, question, outcome):
                return _cause(question.spec.lts, outcome)
        net = verified_net(question, outcome)
        if not words or words.is_input:
            return net
        if found := difference_up_to(net, self._lts, target.bound, self._up_to, self._hide, self._limits):
            raise InternalError(f"the synthesised net failed verification: {found.message}")
        return net

    def _is_confirmed(self, words: "WordGraph", question: "Question", failure: "Failure") -> bool:
        """If not, the graph has been unfolded further."""
        from pyasp_bridge.explanation.first_reason import first_reason
        from pyasp_bridge.graphs.specification import Specification

        if words.confirmed(first_reason(question, failure)):
            return True
        spec = Specification.of_whole(words.graph, self._run, separate_states=False)
        assert isinstance(spec, Specification)
        self._spec = spec
        return False


def _of_lts(searches: _Searches, widest: Target, names: tuple[str, ...], run: Run) -> dict[str, Membership]:
    if searches.hopeless:
        return dict.fromkeys(names, Membership(False, searches.hopeless))
    settled: dict[str, Membership] = {}
    undecided: dict[str, Membership] = {}
    # So that one hard class cannot starve the rest, each first gets half of the time left, and only then all of it.
    for share in (0.5, 1.0) if run.is_set else (1.0,):
        for name in dict.fromkeys((*_SEARCH_ORDER, *reversed(names))):
            if name not in settled:
                try:
                    run.check()
                    allowed = run if share == 1 else run.with_time_limit(share * run.remaining())
                    outcome = searches.net(replace(widest, net_class=name), allowed)
                    settled = dict(_consequences(name, outcome, [n for n in names if n not in settled])) | settled
                except UndecidedError as limit:
                    undecided[name] = Membership(None, str(limit))
    return undecided | settled


def _consequences(name: str, outcome: Net | str, open_names: list[str]) -> Iterator[tuple[str, Membership]]:
    """What follows from the search of one class, for every class that this settles."""
    if isinstance(outcome, Net):
        yield from ((other, Membership(True)) for other in open_names if class_fault(outcome, other) is None)
    else:
        yield name, Membership(False, outcome)
        yield from ((other, Membership(False, f"lies within {name}")) for other in subclasses(name))


def _cause(lts: LTS, failure: "Failure") -> str:
    from pyasp_bridge.synthesis.question import Unsolvable

    match failure:
        case Unsolvable(Disabled(state, label)):
            return f"no place can disable {lts.labels[label]} in state {lts.states[state]}"
        case Unsolvable(Distinct(state, other)):
            return f"no place can tell state {lts.states[state]} from state {lts.states[other]}"
    return "the places needed do not fit the class"
