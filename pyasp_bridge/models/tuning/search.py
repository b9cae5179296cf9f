"""The values of the exact search, and of its heuristics.

Each was halved and doubled on a sample, and the effect on the counted work, the places and the arcs is given. "Flat"
means that none of them moved by 10%. The samples come from the real models of docs/benchmarks.md: eight as general
(BridgeAndVehicles, DoubleExponent, JoinFreeModules, PhaseVariation, SafeBus, TokenRing, dme3, elevator_2), eight as
brac and five as ac. "The cases" are 60 from tests/cases, as plain and under a bound of 3.
"""

from typing import NamedTuple


class Regions(NamedTuple):
    few_edges: int = 40
    """Up to so many edges, all rows come at once, which saves rounds. Half is 26% more work on the cases."""
    kept_rows: int = 200
    """Each row that is kept slows the next system down, and one that is dropped may come back. Flat as general."""
    clingcon_labels: int = 8
    clingcon_bound: int = 4
    """Up to these, clingcon finds whole numbers, not branch and bound. Half the bound is 48% more work on the cases."""
    token_cost: float = 1 / 16
    """An initial token against an arc: more gives smaller markings and more arcs. Flat as general."""
    light_programs: int = 24
    """The search for a light place gives up after the work of so many programs. Flat as general."""


class Planning(NamedTuple):
    """Not measured."""

    spare_if_unknown: int = 8
    spare_if_known: int = 256
    """The spare places to start with, if it is not known, or known, how many a class can demand; at least two a label.
    Too few leave a pigeonhole problem, and too many slow the grounding."""
    few_problems: int = 7
    """A witness with more problems gives each a place of its own where the class allows that. This is quicker, but the
    argument cannot then go through the cases in which they share."""


class Proposing(NamedTuple):
    few_labels: int = 8
    """A net with so few labels is read as a whole, and is clearer with a place more than with side conditions. So the
    heuristics for real models start above this. A matter of taste."""
    few_conflicts: int = 60
    """Where fewer pairs of labels disable each other, the rules are quick on all labels. Flat as brac."""
    exceptions: int = 24
    """A net of obvious places is given up when more problems have none. More is time lost where the net is not in
    the class. Flat as brac."""
    long_chain: int = 3
    """The hard problems of one label at which its chain is examined. The planner sees two through. Flat as ac."""
    chain_share: float = 0.5
    """Of the linear programs of nesting, chains may take this. Any change moves key_2 by chance, up to sevenfold."""
    knot_conflicts: int = 20_000
    knot_searches: int = 150
    """The conflicts in which a knot is looked for (not measured), and the searches for a place that escapes a tie
    (flat as ac). More find more knots, and lose more time where there is a net."""
    failures_a_round: int = 3
    """Nesting hands the planner so many hard problems at once. More save rounds, but later ones often follow from the
    first. As ac, 1 and 6 both took 11% less work, so chance has the greater part."""
    hard_before_restart: int = 15
    """Nesting starts afresh at so many hard problems, and later at ever more. Half is 80% more work as ac."""


class Growing(NamedTuple):
    """Flat as general, but that half the work for a place is 10% more in all."""

    work: float = 2000
    """For one place. A larger set is left to the linear program, which is then quicker."""
    first_share: float = 0.25
    """It is not begun if the states that enable the label would take more of that."""
    crossing_share: float = 0.3
    """A label is first made to cross if this share of its edges does so already."""


class Lean(NamedTuple):
    """Flat as general, unless more is said. Higher limits find more lean places, and lose time where there is none."""

    token_cost: int = 300
    """One token in every state costs as much as this many arcs. More gives fewer places, with more arcs."""
    row_life: int = 1
    """A row goes when so many regions in a row have not rested on it. Keeping none is 14% more work."""
    rows_a_round: int = 8
    """Where few labels are at fault, each gets several rows, up to this many in all. More saves rounds."""
    rounds: int = 60
    roundings: int = 6
    widenings: int = 2
    """Limits on the rounds of new rows, on the fractions rounded up, and on the widenings of the labels rewarded.
    With one widening, PermAdmissibility has 46% more places."""
    near_share: float = 0.5
    """The labels near a problem are all rewarded at once if they are at most this share. Always doing so doubles the
    simplex steps on Anderson, and never doing so gives PermAdmissibility 29% more places."""


class Tidying(NamedTuple):
    """All trade time against places and weights."""

    patience: int = 300
    """Merging and lightening each end when the work of so many programs in a row was in vain. Flat on the cases."""
    patience_if_lean: int = 80
    """The same where there are many labels. As general, twice this is 17% more work for 1% fewer places."""
    for_lean_loops: int = 60
    """The programs that may go into avoiding the side conditions of lean places. Flat as general."""
    quick_labels: int = 128
    """With more labels a program takes longer, and the last two values shrink by the square. Flat as general."""
    few_places: int = 8
    """Up to this many, any two places may be merged, and else those with a common consumer. Flat on the cases."""
    most_to_share: int = 1000
    """Sharing takes time in the square of the places, so it is tried up to this many. Not measured."""
    worth_sharing: float = 2 / 3
    """A shared place is harder to read, so a simple net gets such places only if at most this part is then left.
    Half is 26% more places as general."""
    grace_seconds: float = 0.3
    """Spare places are the worst blemish, so they are dropped for this long after a time limit. A matter of taste."""
