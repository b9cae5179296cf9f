"""How much is spent on splitting labels. More work buys a smaller net, never another verdict but "unknown".

"The graphs" are those of docs/benchmarks.md. A value whose note names no measurement is a first choice, which was
checked only through the totals there.
"""

import math
from typing import NamedTuple

from pyasp_bridge.models.run import SECOND


class Drafting(NamedTuple):
    """Guesses at the split, their drafts, and annealing."""

    edges_that_double_work: int = 30_000
    events_work: float = 8 * SECOND
    effects_work: float = 3 * SECOND
    draft_work: float = 2.5 * SECOND
    drafts_work: float = 8 * SECOND
    merging_work: float = 4 * SECOND
    """These five grow with the edges, as each step does. They keep 100,000 edges within a minute, on Anderson."""
    few_events: int = 400
    """So few are drafted before any other guess, for a quick first net. More seldom have a draft, and fail slowly."""
    levels_of_evidence: tuple[float, ...] = (0.25, 0.15, 0.08, 0.04, 0.02, 0)
    """Each gives a guess, which takes time to draft. On six relabelled models, wrong merges began from 0.25 to 0."""
    coarse_factor: float = 1.25
    """Guesses within this of the last one with evidence go first. Finer ones mostly lack the places to part them."""
    batch_near_best: float = 0.6
    batch_share: float = 0.01
    """Equations are taken in batches. Larger ones are quicker, and make more wrong merges."""
    hopeless_factor: float = 2
    """A draft is given up at so many times the fewest transitions so far. More is time lost on a bad guess."""
    programs_in_vain: int = 6
    """When so many more linear programs have failed than not, a draft does without. Time against unsafe places."""

    united_above: int = 300
    most_states_united: int = 5000
    unions_work: float = 3 * SECOND
    """Safe merges run from so many events, where drafts get slow, to so many states, whose square is their memory."""
    deepest_surroundings: int = 24
    unions_tried: int = 6
    united_places: int = 12
    """How far they compare two edges, how many partners and places they try. Time against transitions."""

    partners_ranked: int = 40
    partners_tried: int = 2
    summands: int = 8
    """For a merge in a draft: how many partners are compared and tried, and places summed. Speed against success."""
    growth_by_guess: int = 6
    growth_by_pass: tuple[int, ...] = (0, 4, 12, 30)
    """What a merge may add to the size, if effects suggest it, or else pass by pass. Dear ones block later ones."""
    places_grown_a_change: int = 2
    changes_with_growth: float = 0.25
    """How many places a change may grow anew, and which share of changes may. It finds more than sums, but slowly."""
    zip_debt: int = 12
    zip_step: int = 2
    zip_width: int = 30
    """What a run of merges may add on its way, and with each step, and among how many transitions it looks.
    More finds longer paths that go on alike, and loses time on others."""
    temperatures: tuple[float, float] = (1.5, 0.3)
    """At first and at last, in arcs. Hotter leaves a local minimum sooner, and takes longer to settle."""
    annealing_an_edge: float = 0.1 * SECOND
    annealing_work: float = 12 * SECOND
    """For a compact net: by the edge, and at most. That keeps each learned automaton within 30 s."""
    polishing_an_edge: float = 0.005 * SECOND
    """The same for a net with the fewest transitions, whose arcs come second."""
    starts: int = 4
    share_of_a_start: float = 0.02
    promising_factor: float = 1.25
    """How many drafts are annealed, how briefly, and how much larger than the best a varied one may be. Breadth
    against depth."""
    united_factor: float = 1.02
    """Places are united in each draft this near the best. It saves 5% on the graphs of the VME bus."""
    trials_work: float = 12 * SECOND
    """For a compact net with weights or structure, which drafts lack."""


class Splitting(NamedTuple):
    """The question as a whole, the trials of a split, and the choice among all splits."""

    unsplit_work: float = 20 * SECOND
    unsplit_work_an_edge: float = 500
    unsplit_share_if_compact: float = 0.2
    """To decide whether a split is needed. With less, some are split needlessly, which a compact net may be anyway."""
    finishing_seconds_a_part: float = 7e-6
    seconds_of_grace: float = 0.8
    """Only under a time limit: what is set aside to verify and print a state machine, for each node and arc, and by
    how much that may overrun. From graphs of 40,000 to 400,000 edges."""
    edges_tried_as_given: int = 100_000
    edges_searched_as_given: int = 60
    """Beside the minimal graph, an input is drafted, or searched in full, up to these. Time against concurrency."""
    edges_checked_for_spare_parts: int = 1000
    markings_a_state: int = 20
    markings_probed: int = 100
    edges_verified_in_vain: int = 3000
    """A place that may be spare costs a probe, and then a verification: 0.1 s on a learned TCP server of 500 edges.
    Beyond these, it is kept."""
    most_cells: int = 10_000_000
    """Places times states, or edges, beyond which a net is not tidied or handed to trials. Memory against size."""
    conflicts_asked: int = 50
    """Pairs of locations whose conflict may rule out all splits. Time against an early "unsolvable"."""

    trials_work: float = 22 * SECOND
    stage_work: float = 8 * SECOND
    exact_trial_work: float = 4 * SECOND
    tidying_work: float = 3 * SECOND
    """For all trials, a stage of them, one exact search, and the last net. They keep a run near half a minute."""
    free_choice_work: float = 12.5 * SECOND
    """Taken from the exact trials, which gained nothing on the graphs of over 100 edges. It saves one on commproc."""
    patience_an_edge: float = SECOND / 100
    most_patience: float = 2 * SECOND
    """The work without a gain at which roaming ends. Time against a transition or two."""
    many_events: int = 600
    few_edges: int = 3000
    most_states_for_programs: int = 10_000
    """Trials start from the events, from the labels, or at all, up to these. Beyond, the start uses up the work."""
    most_transitions_for_regions: int = 1200
    """A basis of the cycles takes their square and cannot be interrupted: 7 s for 4,200, on UtilityControlRoom."""
    growth_steps: int = 60
    growth_above_edges: int = 300
    """How long a set of states grows, and from where on trials do that first. Quick, but for safe places only."""
    few_chords: int = 100
    """With fewer, a program gets all edges as rows, which is cheaper than picking them."""
    summands: int = 8
    """The places that a trial sums before it asks a program. Their square is the cost."""
    thorough_passes: tuple[tuple[int, float], ...] = ((3, 0), (6, 4), (10, 12), (40, 30), (2, math.inf), (40, math.inf))
    brief_passes: tuple[tuple[int, float], ...] = ((3, 4), (6, math.inf))
    choosy_share: float = 1 / 12
    """The partners tried and the arcs that a merge may add, pass by pass, and the share of the work for a pass that
    limits arcs. Cheap merges first leave room for more, at the price of time."""

    edges_chosen_at_once: int = 24
    few_chosen: int = 40
    """Up to these, all edges are open from the start, and a cut is sought among the open ones first. A larger
    program against more rounds."""
    most_pairs_chosen: int = 200_000
    """Pairs of open edges with one label. Memory against "unknown"."""
    choosing_work: float = 60 * SECOND
    choosing_work_alone: float = 10 * SECOND
    """To go through all splits for a first net, or without heuristics for a better one. Time against "unknown"."""
    reasons_work: float = 20 * SECOND
    reason_shares: int = 4
    """For all reasons of `explain`, of which one label gets at least this part of the rest. Time against a null."""
