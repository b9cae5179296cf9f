"""Proofs and their counterexamples. The work is that of the first round; each further round has four times as much."""

from typing import NamedTuple

from pyasp_bridge.models.run import SECOND


class Proving(NamedTuple):
    rounds: int = 2
    """Without a time limit. The second decides the hardest patterns of three labels, and is what `open` costs."""
    most_rounds: int = 5
    """With one."""
    proof: float = 1.5 * SECOND
    """For one case. The hardest shipped rules, those for ac, take under a third of it."""
    shrinking: float = 0.05 * SECOND
    """For doing without one condition or axiom. With less, more are reported as used than are needed."""
    thorough_claims: int = 3
    """That work doubles the time of a proof, so it is spent only in a call with at most so many claims."""
    enumeration: float = 2 * SECOND
    """Enough for the solvable LTS of three states, whose counterexamples are the easiest to read."""
    finite_model: float = 0.7 * SECOND
    """For one size of net. z3 mostly finds a net at once, and is slow to show that there is none."""
    confirmation: float = 5 * SECOND
    """For checking the claim on one model. Not measured."""


class Discovering(NamedTuple):
    rounds: int = 3
    """For each guess. Some for ac are refuted only in the third; a guess that stays open costs a minute."""
    proof: float = 0.4 * SECOND
    """Less than for a user's claim, since nine guesses in ten are false."""
    states: int = 4
    """Of the LTS that give the first combinations. More would save guesses, but cost time. Not measured."""
    random_nets: int = 600_000
    """Tried before the prover. They take 6 s, and refute most guesses for ac, among them one that it cannot."""
    example_states: int = 8
    """The most that the smallest LTS of a rule is looked for with. Not measured."""
    example_conflicts: int = 200_000
    """For its fewest edges. Not measured."""
