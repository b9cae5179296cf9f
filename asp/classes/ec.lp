% Equal-conflict nets: transitions that share a place have the same preset, weights included.

#include "../nets/presets.lp".

violation(unequal(A, B)) :- share(A, B), heavier(A, B).

class_has(comparable_presets; equal_conflicts; twins_allowed).
