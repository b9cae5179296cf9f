% Choice-free nets.

class_in_words("a place has one consumer at most").

violation(choice(Place)) :- place(Place), #count { Transition : consumes(Place, Transition) } > 1.

class_has(weights; single_places; comparable_presets; equal_conflicts; no_conflicts).
class_is(no_conflicts).
class_allows(copies).
lies_within("ec"; "bcf").
also_called("choice-free"; "gon"; "generalised-output-nonbranching"; "generalized-output-nonbranching").
