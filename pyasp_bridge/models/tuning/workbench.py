"""Checking claims."""

from typing import NamedTuple


class PostsetSearchLimits(NamedTuple):
    """Beyond these, a question goes to the search of synthesis, which costs more to set up and scales better.

    That took 15 times the processor time for 5,584 questions of the shipped claims about 60 random solvable LTS of up
    to 5 states and 4 labels.
    """

    plain_labels: int = 5
    """The plain regions, which are all listed, number up to 4 to this power. Not measured."""
    weighted_labels: int = 4
    """There are 150 ranked postsets of 4 labels, and 1,082 of 5."""
    states: int = 40
    """Each pair of states is a bit in each set of problems. Not measured."""
    steps: int = 400
    """For one question. The search learns nothing from a dead end, so it gives up the rare hard one. Not measured."""


class Reuse(NamedTuple):
    """How much of its work a process keeps for later instances. Each trades memory for time. Not measured."""

    decision_trees: int = 1 << 14
    """For each claim and class."""
    conclusions: int = 1 << 10
    """For each class, the sets of facts about labels."""
    grounded_labels: int = 6
    """Up to here the rules are grounded once for all that the labels may do, and not for each instance."""
    unfoldings: int = 1 << 9
    """Their oracles, for questions up to language."""
    entries_written: int = 100_000
    """To the cache that the processes share. A long run soon knows what recurs."""
    entries_held: int = 200_000
    """From that cache. Most are never taken."""
