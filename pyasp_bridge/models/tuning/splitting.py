"""How much is spent on splitting labels. "The graphs" are the public ones of docs/benchmarks.md."""

import math
from typing import NamedTuple

from pyasp_bridge.models.run import SECOND


class Drafting(NamedTuple):
    edges_that_double_work: int = 30_000
    events_work: float = 8 * SECOND
    effects_work: float = 3 * SECOND
    draft_work: float = 2.5 * SECOND
    drafts_work: float = 8 * SECOND
    merging_work: float = 4 * SECOND
    few_events: int = 400
    levels_of_evidence: tuple[float, ...] = (0.25, 0.15, 0.08, 0.04, 0.02, 0)
    coarse_factor: float = 1.25
    batch_near_best: float = 0.6
    batch_share: float = 0.01
    hopeless_factor: float = 2
    programs_in_vain: int = 6
    united_above: int = 300
    most_states_united: int = 5000
    unions_work: float = 3 * SECOND
    deepest_surroundings: int = 24
    unions_tried: int = 6
    united_places: int = 12
    partners_ranked: int = 40
    partners_tried: int = 2
    growth_by_guess: int = 6
    growth_by_pass: tuple[int, ...] = (0, 4, 12, 30)
    summands: int = 8
    places_grown_a_change: int = 2
    changes_with_growth: float = 0.25
    zip_debt: int = 12
    zip_step: int = 2
    zip_width: int = 30
    temperatures: tuple[float, float] = (1.5, 0.3)
    annealing_an_edge: float = 0.1 * SECOND
    annealing_work: float = 12 * SECOND
    polishing_an_edge: float = 0.005 * SECOND
    starts: int = 4
    share_of_a_start: float = 0.02
    united_factor: float = 1.02
    promising_factor: float = 1.25
    trials_work: float = 12 * SECOND


class Splitting(NamedTuple):
    unsplit_work: float = 20 * SECOND
    unsplit_work_an_edge: float = 500
    finishing_seconds_an_edge: float = 18e-6
    seconds_of_grace: float = 1.5
    trials_work: float = 22 * SECOND
    stage_work: float = 8 * SECOND
    exact_trial_work: float = 4 * SECOND
    tidying_work: float = 3 * SECOND
    patience_an_edge: float = SECOND / 100
    most_patience: float = 2 * SECOND
    many_events: int = 600
    few_edges: int = 3000
    edges_searched_as_given: int = 60
    most_states_for_programs: int = 10_000
    most_transitions_for_regions: int = 1200
    most_cells: int = 10_000_000
    growth_steps: int = 60
    growth_above_edges: int = 300
    few_chords: int = 100
    summands: int = 8
    thorough_passes: tuple[tuple[int, float], ...] = ((3, 0), (6, 4), (10, 12), (40, 30), (2, math.inf), (40, math.inf))
    brief_passes: tuple[tuple[int, float], ...] = ((3, 4), (6, math.inf))
    choosy_share: float = 1 / 12
    edges_chosen_at_once: int = 24
    few_chosen: int = 40
    most_pairs_chosen: int = 200_000
    choosing_work: float = 60 * SECOND
    conflicts_asked: int = 50
    reasons_work: float = 20 * SECOND
    reason_shares: int = 4
    edges_checked_for_spare_parts: int = 1000
    markings_a_state: int = 20
    unsplit_share_if_compact: float = 0.2
    choosing_work_alone: float = 10 * SECOND
    edges_tried_as_given: int = 100_000
