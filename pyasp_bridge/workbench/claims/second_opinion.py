"""Put the questions behind a counterexample to the second engine, which decides those about plain nets."""

from collections.abc import Iterable, Sequence
from functools import partial

from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.regions.conditions import Condition, Consumes, Disabled, Distinct, NotConsumes, NotProduces, Produces

from . import second_engine
from .oracle import net_meets
from .questions import Query, holds

# The second engine lists all plain regions, of which there are up to 4 to the number of labels, and all
# pairs of states.
_MOST_LABELS = 8
_MOST_STATES = 200


def confirm(lts: LTS, answers: Iterable[tuple[Query, bool]]) -> list[Query]:
    """The queries that the second engine has answered too. If it disagrees on one, that is an InternalError."""
    confirmed = []
    for query, answer in answers:
        is_small = len(lts.labels) <= _MOST_LABELS and len(lts.states) <= _MOST_STATES
        if is_small and second_engine.decides(query.target) and not query.language:
            if second_answer(lts, query) != answer:
                raise InternalError(f"the two engines disagree on {query} for the LTS {list(lts.edges())}")
            confirmed.append(query)
    return confirmed


def second_answer(lts: LTS, query: Query) -> bool:
    target, formula = query.target, query.formula
    if not query.one_region:
        return second_engine.solvable(lts, target, lambda net: holds(formula, partial(net_meets, net)))
    regions = second_engine.plain_regions(lts, pure=target.pure, bound=target.bound)
    return any(holds(formula, partial(_place_meets, region.place, region.markings, lts.labels)) for region in regions)


def _place_meets(place: Place, markings: Sequence[int], labels: Sequence[str], condition: Condition) -> bool:
    match condition:
        case Disabled(state, label):
            return bool(markings[state] < place.consume.get(labels[label], 0))
        case Distinct(state, other):
            return bool(markings[state] != markings[other])
        case Consumes(label) | NotConsumes(label):
            return bool(place.consume.get(labels[label])) is isinstance(condition, Consumes)
        case Produces(label) | NotProduces(label):
            return bool(place.produce.get(labels[label])) is isinstance(condition, Produces)
    return net_meets(Net(tuple(labels), (place,)), condition)
