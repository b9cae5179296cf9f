"""Places that hold few tokens on average, and so disable their consumers in many states at once.

Let a, b, c and d fire in a ring. A place from b to a disables a in the state after a, but it holds a token in the other
three, and so leaves two more problems. The place from d to a has as few arcs, and solves all three problems of a. It is
the *lean* one. The places of real nets are mostly of this kind.
"""

from typing import TYPE_CHECKING

from pyasp_bridge.regions.conditions import Disabled, Problem
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.regions.region import Region
from pyasp_bridge.synthesis.search import Proposer, Search

from .needs import any_number_of_places, many_labels

if TYPE_CHECKING:
    from .lean_program import LeanProgram


class LeanPlaces(Proposer):
    name = "lean places"
    needs = (many_labels, any_number_of_places)

    def place(self, problem: Problem, request: Request) -> Region | None:
        if not isinstance(problem, Disabled):
            return None
        plain = self.question.target.is_plain or request.consumers is not None
        lean = self.search.once(lean_program).solving(problem, plain=plain)
        if not lean or not request.consumers or self.finder.meets(lean, request):
            return lean
        # The other consumers of an offer may have to take as much, which side conditions allow.
        looped = request.consumers.intersection(lean.filling.feeds).difference(lean.produce)
        return lean.taking(dict.fromkeys(looped, 1))


def lean_program(search: Search) -> "LeanProgram":
    # Imported here because obvious places need no HiGHS.
    from .lean_program import LeanProgram

    return LeanProgram(search.question.spec, search.question.run)
