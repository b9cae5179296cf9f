% Marked graphs.

class_in_words("each place has exactly one producer and one consumer").

violation(consumers(Place)) :- place(Place), #count { Transition : consumes(Place, Transition) } != 1.
violation(producers(Place)) :- place(Place), #count { Transition : produces(Place, Transition) } != 1.

class_has(plain; single_places; comparable_presets; equal_conflicts; no_conflicts).
class_allows(copies).
lies_within("wmg"; "fc"; "conflict-free").
also_called("marked-graph").
