"""From the regions of a split to a net that is verified against the input as given."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from pyasp_bridge.graphs.reshaping.building import is_deterministic
from pyasp_bridge.models.errors import InternalError, UndecidedError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.split import size_of
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.repair.splitting.relabelling import SplitNet
from pyasp_bridge.repair.splitting.spare import without_spare_parts
from pyasp_bridge.verifier import fault, matches_by_labels

from .options import SynthesisOptions


@dataclass(frozen=True)
class Finishing:
    """A net that was found in time is not given up for the time that this takes."""

    lts: LTS
    target: Target
    options: SynthesisOptions
    run: Run
    _nets: dict[SplitNet, Net] = field(default_factory=dict)

    def prepare(self, found: SplitNet) -> None:
        """Do now what `smallest` would do for it, so that little is left beyond a time limit."""
        if self._may_have_spare_parts(found):
            self._nets[found] = self.net(found)

    def smallest(self, candidates: list[SplitNet]) -> tuple[SplitNet, Net]:
        """Of ever smaller ones. An earlier one may have more to spare."""
        candidates = [*filter(self._may_have_spare_parts, candidates[:-1]), candidates[-1]]
        nets = ((found, self._nets.get(found) or self.net(found)) for found in reversed(candidates))
        return min(nets, key=lambda pair: size_of(pair[1]))

    def net(self, found: SplitNet) -> Net:
        net, options, graph = found.net(self.run.with_time_limit(None)), self.options, found.grouping.lts
        is_evident = not options.hide and matches_by_labels(found.relabelling.lts, net.labels, self.lts, options.up_to)
        if not is_evident and (
            problem := fault(net, self.lts, self.target, options.up_to, options.hide, options.limits)
        ):
            raise InternalError(f"the split net failed verification: {problem}")
        if not self._may_have_spare_parts(found):
            return net
        by_state = options.up_to != "language" or is_deterministic(graph)
        solves, tuning = partial(self._solves, found=found), self.run.tuned(Splitting)
        return without_spare_parts(net, found.relabelling, solves, tuning, by_state=by_state)

    def _may_have_spare_parts(self, found: SplitNet) -> bool:
        return len(found.grouping.of_edge) <= self.run.tuned(Splitting).edges_checked_for_spare_parts

    def _solves(self, net: Net, found: SplitNet) -> bool:
        """And is bounded. A net with far more markings than the one found is not looked into."""
        options, target = self.options, self.target
        most = self.run.tuned(Splitting).markings_a_state * max(len(self.lts.states), len(found.grouping.lts.states))
        fullest = max((int(region.tokens.max()) for region in found.regions), default=0)
        bounded, limits = (
            replace(target, bound=target.bound or most * (1 + fullest)),
            replace(options.limits, states=most),
        )
        with suppress(UndecidedError):
            if fault(net, self.lts, bounded, options.up_to, options.hide, limits):
                return False
            if not target.is_custom:
                return True
            from pyasp_bridge.theory.membership import violations

            return not violations(net, found.question.target, found.question.theory)
        return False
