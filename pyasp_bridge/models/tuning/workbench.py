"""The search that answers the questions of claims."""

from typing import NamedTuple


class PostsetSearchLimits(NamedTuple):
    """Beyond these, a question goes to the search of synthesis, which costs more to set up and scales better."""

    plain_labels: int = 5
    """The plain regions, which are all listed, number up to 4 to this power. Not measured."""
    weighted_labels: int = 4
    """There are 150 ranked postsets of 4 labels, and 1,082 of 5."""
    states: int = 40
    """Each pair of states is a bit in each set of problems. Not measured."""
    steps: int = 400
    """For one question. The search learns nothing from a dead end, so it gives up the rare hard one. Not measured."""
