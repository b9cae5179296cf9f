"""The search with its heuristics. The kernel in `synthesis` is complete without them, and asks them in this order."""

from collections.abc import Iterable

from pyasp_bridge.regions.conditions import Condition
from pyasp_bridge.regions.finder import RegionFinder
from pyasp_bridge.synthesis import solve as kernel
from pyasp_bridge.synthesis.question import Outcome, Question

from .chains import Chains
from .few_labels import FewLabels
from .growing import GrownPlaces
from .knots import Knots
from .lean import LeanPlaces
from .nesting import Nesting
from .obvious import ObviousNet, ObviousPlaces, StateMachine
from .offers import Offers
from .solution import Saturation
from .tidying import Tidying

PROPOSERS = (
    StateMachine,
    Saturation,
    Knots,
    Nesting,
    FewLabels,
    ObviousNet,
    Chains,
    Offers,
    ObviousPlaces,
    GrownPlaces,
    LeanPlaces,
)


def decide(question: Question, hard: Iterable[Condition] = (), finder: RegionFinder | None = None) -> Outcome:
    """Some solution, however clumsy, or why there is none. Raises UndecidedError at a limit."""
    return kernel.decide(question, hard, finder, PROPOSERS)


def solve(question: Question) -> Outcome:
    """As `decide`, for a whole LTS and no demands on presets, with the solution tidied as far as time allows."""
    return kernel.decide(question, proposers=(*PROPOSERS, Tidying))
