% Equal-conflict nets.

class_in_words("transitions that share a place take the same from every place").

#include "../nets/presets.lp".

violation(unequal(A, B)) :- share(A, B), heavier(A, B).

class_has(weights; comparable_presets; equal_conflicts; twins_allowed).
class_is(equal_conflicts).
class_allows(copies).
lies_within("brac-weights"; "homogeneous").
lies_within_if_plain("efc").
also_called("equal-conflict").
