% Extended free-choice nets.

class_in_words("transitions that share a place have the same input places").

#include "../nets/postsets.lp".

violation(unequal(P, Q)) :- beyond(P, Q).

class_has(plain; comparable_presets; equal_conflicts; twins_allowed).
class_is(equal_conflicts).
class_allows(copies).
lies_within("ec"; "rac").
also_called("extended-free-choice").
