% Weighted comparable presets.

class_in_words("of two transitions that share a place, one takes at least as much from every place as the other").

#include "../nets/presets.lp".

violation(incomparable(A, B)) :- share(A, B), heavier(A, B), heavier(B, A), A < B.

class_has(weights; comparable_presets; twins_allowed).
class_allows(copies).
