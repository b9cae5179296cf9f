% Merge-free nets.

class_in_words("a place has one producer at most").

violation(merge(Place)) :- place(Place), #count { Transition : produces(Place, Transition) } > 1.

class_has(weights; single_places; no_merges).
class_allows(copies).
also_called("mf").
