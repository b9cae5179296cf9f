% As rac, and a free-choice block has a single place or a single transition.

class_in_words(
    "two places with a common consumer have no other consumer, or form an N: one of them has a second consumer, and";
    "these transitions have no third place").

#include "rac.lp".

violation(shared_choice(P, Q)) :-
    meet(P, Q), not beyond(P, Q), not beyond(Q, P), #count { Transition : consumes(P, Transition) } > 1.

class_has(single_choices).
class_allows(third_copies).
