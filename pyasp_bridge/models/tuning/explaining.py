"""How much is spent on saying why there is no net."""

from typing import NamedTuple

from pyasp_bridge.models.run import SECOND


class Explaining(NamedTuple):
    quick_witness_work: float = 2 * SECOND
    """What `synth` spends on a witness that the search did not leave behind. More finds more of them. A state
    machine of 16 states needs 2.2, and DoubleExponent as brac more than 20."""
    witness_work: float = 20 * SECOND
    """The same for `explain`, and wherever more rests on the witness."""
    shrinking_work: float = 20 * SECOND
    """More makes larger witnesses minimal. Not measured."""
    shrinking_share: float = 0.8
    """Of the time or work that a limit leaves. The rest is for the words. Not measured."""
    items_before_forecast: int = 8
    hopeless_factor: float = 10
    """Shrinking gives up once so many items in a row were needed, if the rest would take so many times what is left.
    That spares a ring of 100,000 edges, with none to spare, the whole budget."""
    problems_planned_at_once: int = 4
    """So many problems of a witness are hard from the start, which saves a round for each. Not measured."""
    nearby_above_edges: int = 4
    nearby_radius: int = 6
    nearby_most_edges: int = 12_000
    """A witness of more edges than a glance takes in gets a rival from the edges around its problem. The ablation in
    docs/benchmarks.md has the gain; the values themselves are not measured."""
    most_related_labels: int = 8
    """Showing every relation among more labels than this is no cheaper than a search on the whole LTS.
    Not measured."""

    most_probed: int = 200
    """Up to so many problems times edges, every arc of every place is probed for a clash that has a name."""
    most_cases: int = 400
    most_branches: int = 200
    most_counted_states: int = 120
    """Beyond these cases of arcs, ranges of numbers and states with rows of their own, a step cites the search.
    They go by what a person would read, and are not measured."""
    most_blamed_labels: int = 8
    """To tell which label a violation of a user's class must name takes a search for each. Not measured."""

    wider_work: float = 5 * SECOND
    wider_most_edges: int = 100_000
    wider_most_edges_without_rules: int = 2_000
    wider_most_labels: int = 40
    """Within these, `explain` looks for the wider classes that solve the LTS. Not measured."""

    unfolded_at_once: int = 5_000
    """Up to language, an unfolding is built at once if it adds no more states than this, or than thrice those of the
    automaton. Beyond that it grows with the witnesses. Not measured."""
