"""The narrowest classes beyond the one asked for that do solve an LTS, where they are cheap to find."""

from dataclasses import dataclass, replace

from pyasp_bridge.heuristics import decide
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES, Target
from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import verified_net
from pyasp_bridge.theory.hierarchy import class_verdicts, is_searched_blindly, subclasses

from .wording.phrases import listed


@dataclass(frozen=True)
class WiderClasses:
    solving: tuple[Target, ...] = ()
    settled: bool = False
    """Whether every class that was in question has been decided."""
    unconditional: bool = False
    """Whether the side conditions had to go."""

    def sentence(self, behaviour: str, *, only_bounded: bool) -> str:
        if not self.solving:
            net = "bounded Petri net" if only_bounded else "Petri net at all"
            return f"No {net} has this {behaviour}." if self.settled else ""
        classes, opening, by = listed(self.solving), "The", " with a bounded net" * only_bounded
        if self.unconditional:
            opening = "With these side conditions no wider class helps. Without them, the"
        if not self.settled:
            return f"{opening} LTS is solvable as {classes}. Other classes were left undecided; see `petrasp classify`."
        wider = "" if self.unconditional else " wider"
        if len(self.solving) == 1:
            return f"{opening} narrowest{wider} class that solves the LTS{by} is {classes}."
        return f"{opening} narrowest{wider} classes that solve the LTS{by} are {classes}."


def wider_classes(question: Question) -> WiderClasses:
    """The side conditions are kept if that leaves any class, and else dropped."""
    spec, target, tuning = question.spec, question.target, question.run.tuned(Explaining)
    wider = WiderClasses()
    if len(spec.lts.source) > tuning.wider_most_edges or spec.label_count > tuning.wider_most_labels:
        return wider
    alone = Target(target.net_class)
    known = CLASSES if all(part.name in (None, *CLASSES) for part in alone.parts) else ALL_CLASSES
    names = [name for name in known if name in alone.within and name != alone.name]
    with question.run.stage("wider classes"), question.run.budget(tuning.wider_work):
        wider = _narrowest(question, target, names)
        if wider.settled and not wider.solving and target.side_conditions:
            wider = replace(_narrowest(question, alone, [*filter(None, [alone.name]), *names]), unconditional=True)
    return wider


def _narrowest(asked: Question, conditions: Target, names: list[str]) -> WiderClasses:
    spec, run = asked.spec, asked.run

    def search(name: str) -> Net | str:
        run.check()
        if is_searched_blindly(name) and len(spec.lts.source) > run.tuned(Explaining).wider_most_edges_without_rules:
            raise UndecidedError("the LTS is too large")
        question = Question(spec, replace(conditions, net_class=name), run=run)
        return verified_net(question, outcome) if isinstance(outcome := decide(question), list) else ""

    verdicts = class_verdicts(names, search)
    solving = [name for name in names if verdicts[name].solves]
    narrowest = (
        replace(conditions, net_class=name, plain=conditions.plain and not Target(name).is_plain)
        for name in solving
        if subclasses(name).isdisjoint(solving)
    )
    return WiderClasses(tuple(narrowest), all(verdict.solves is not None for verdict in verdicts.values()))
