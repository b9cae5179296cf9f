% Free-choice nets.

class_in_words("a place with two consumers is the only input place of each").

#include "../nets/postsets.lp".

violation(unfree(P, Q)) :- meet(P, Q), #count { Transition : consumes(P, Transition) } > 1.

class_has(plain; comparable_presets; equal_conflicts).
class_allows(third_copies).
lies_within("efc"; "rac-strict").
also_called("free-choice").
