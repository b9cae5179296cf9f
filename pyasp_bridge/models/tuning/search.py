"""The values of the exact search, and of its heuristics.

"Models" are the 34 real nets of docs/benchmarks.md, "families" the nets in examples/benchmarks/nets, and "cases" the
small systems in tests/cases.
"""

from typing import NamedTuple


class Regions(NamedTuple):
    few_edges: int = 40
    """Up to this many edges, all their rows at once are cheaper than finding out which matter. From the cases."""
    kept_rows: int = 200
    """Each row that is kept slows the next system down, and one that is dropped may come back. From the families."""
    clingcon_labels: int = 8
    clingcon_bound: int = 4
    """Up to these, clingcon finds whole numbers sooner than branch and bound does. From the cases."""
    token_cost: float = 1 / 16
    """An initial token against an arc: more gives smaller markings and more arcs. A matter of taste."""
    light_programs: int = 24
    """The search for a light place gives up after the work of so many programs. Time against weights; not measured."""


class Planning(NamedTuple):
    spare_if_unknown: int = 8
    spare_if_known: int = 256
    """The spare places to start with, if it is not known, or known, how many a class can demand; at least two a label.
    Too few leave a pigeonhole problem, and too many slow the grounding. Not measured."""
    few_problems: int = 7
    """A witness with more problems gives each a place of its own where the class allows that. This is quicker, but the
    argument cannot then go through the cases in which they share. From the witnesses of the models."""


class Proposing(NamedTuple):
    few_labels: int = 8
    """A net with so few labels is read as a whole, and is clearer with a place more than with side conditions. So the
    heuristics for real models start above this. A matter of taste."""
    few_conflicts: int = 60
    """Where fewer pairs of labels disable each other, the rules are quick on all labels. From the models."""
    exceptions: int = 24
    """A net of obvious places is given up when more problems have none. More is time lost where the net is not in
    the class. From the models."""
    long_chain: int = 3
    """The hard problems of one label at which its chain is examined. The planner sees two through at once."""
    knot_conflicts: int = 20_000
    knot_searches: int = 150
    """The conflicts in which a knot is looked for, and the searches for a place that escapes a tie. More find more
    knots, and lose more time where there is a net. From the models as ac."""
    failures_a_round: int = 3
    """Nesting hands the planner so many hard problems at once. More save rounds, but later ones often follow from the
    first. From cunf_key_2 and cunf_dme3 as ac."""
    hard_before_restart: int = 15
    """Nesting starts afresh at so many hard problems, and later at ever more. From those two in twelve orders."""


class Growing(NamedTuple):
    work: float = 2000
    """For one place. A larger set is left to the linear program, which is then quicker."""
    first_share: float = 0.25
    """It is not begun if the states that enable the label would take more of that."""
    crossing_share: float = 0.3
    """A label is first made to cross if this share of its edges does so already. Less gives up more often."""


class Lean(NamedTuple):
    """All from the models as general. Higher limits find more lean places, and lose more time where there is none."""

    token_cost: int = 300
    """One token in every state costs as much as this many arcs. More gives fewer places, with more arcs."""
    row_life: int = 1
    """A row goes when so many regions in a row have not rested on it. Size of a program against rounds."""
    rows_a_round: int = 8
    """Where few labels are at fault, each gets several rows, up to this many in all. The same trade."""
    rounds: int = 60
    roundings: int = 6
    near_share: float = 0.5
    widenings: int = 2
    """Limits on the rounds of new rows, on the fractions rounded up, and on the widenings of the labels rewarded."""


class Tidying(NamedTuple):
    """All trade time against places and weights. From the models as general, unless they say otherwise."""

    patience: int = 300
    """Merging and lightening each end when the work of so many programs in a row was in vain. From the families."""
    patience_if_lean: int = 80
    """The same where there are many labels, whose lean places leave less to gain."""
    for_lean_loops: int = 60
    """The programs that may go into avoiding the side conditions of lean places, which mostly save other places."""
    quick_labels: int = 128
    """With more labels a program takes longer, about by their square, and the last two values shrink accordingly."""
    few_places: int = 8
    """Up to this many, any two places may be merged, and else those with a common consumer. From the cases."""
    most_to_share: int = 1000
    """Sharing takes time in the square of the places, so it is tried up to this many."""
    worth_sharing: float = 2 / 3
    """A shared place is harder to read, so a simple net gets such places only if at most this part is then left."""
    grace_seconds: float = 0.3
    """Spare places are the worst blemish, so they are dropped for this long after a time limit. A matter of taste."""
