"""Place an LTS or a net in the hierarchy of classes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from pyasp_bridge.models.equivalence import check_up_to, up_to_for
from pyasp_bridge.models.errors import InputError, UndecidedError
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.hiding import hidden_in
from pyasp_bridge.models.limits import DEFAULT_LIMITS, Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import JSON_VERSION, Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.theory.hierarchy import ClassVerdict, class_verdicts, subclasses
from pyasp_bridge.verifier.structure import malformation, target_fault

if TYPE_CHECKING:
    from .word_graph import WordGraph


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

        self._lts, self._run = lts, run
        self._words: WordGraph | None = None
        self.hopeless: str | None = None
        """Why no class at all solves the LTS, if that takes no search."""
        if up_to != "isomorphism":
            from . import word_graph

            self._words = word_graph.WordGraph(lts, up_to, hide, limits, run)
            if self._words.branching:
                self.hopeless = self._words.branching.summary
                return
        spec = Specification.of_whole(self._words.graph if self._words else lts, run, separate_states=not self._words)
        if isinstance(spec, Specification):
            self._spec = spec
        else:
            from pyasp_bridge.explanation.first_reason import reason_for_defect

            self.hopeless = reason_for_defect(lts, spec).summary

    def net(self, target: Target, run: Run) -> Net | str:
        """A verified net, or the reason why there is none."""
        search = partial(self._result, target, run)
        result = self._words.outcome(search, run) if self._words else search(self._lts)
        return result.net or cast(Explanation, result.explanation).summary

    def _result(self, target: Target, run: Run, graph: LTS) -> Result:
        from pyasp_bridge.explanation.first_reason import brief_cause, outline
        from pyasp_bridge.graphs.specification import Specification
        from pyasp_bridge.heuristics import decide
        from pyasp_bridge.synthesis.question import Question
        from pyasp_bridge.synthesis.solve import verified_net

        if graph is not self._spec.lts:
            self._spec = cast(Specification, Specification.of_whole(graph, self._run, separate_states=False))
        question = Question(self._spec, target, run=run)
        if isinstance(outcome := decide(question), list):
            return Result("solvable", target, graph, verified_net(question, outcome))
        # A failure on a part of the unfolding counts only with a witness.
        is_final = not self._words or self._words.is_whole
        found = Explanation("") if is_final else outline(question, outcome).explanation
        return Result("unsolvable", target, graph, explanation=replace(found, summary=brief_cause(self._spec, outcome)))


def _of_lts(searches: _Searches, widest: Target, names: tuple[str, ...], run: Run) -> dict[str, Membership]:
    if searches.hopeless:
        return dict.fromkeys(names, Membership(False, searches.hopeless))

    def search(share: float, name: str) -> Net | str:
        run.check()
        with run.stage(f"class {name}"):
            allowed = run if share == 1 else run.with_time_limit(share * run.remaining())
            return searches.net(replace(widest, net_class=name), allowed)

    verdicts: dict[str, ClassVerdict] = {}
    # So that one hard class cannot starve the rest, each first gets half of the time left, and only then all of it.
    for share in (0.5, 1.0) if run.is_set else (1.0,):
        verdicts = class_verdicts(names, partial(search, share), verdicts)
    return {name: Membership(*verdict) for name, verdict in verdicts.items()}
