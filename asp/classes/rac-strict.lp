% As rac, and a free-choice block has a single place or a single transition.

#include "rac.lp".

violation(shared_choice(P, Q)) :-
    meet(P, Q), not beyond(P, Q), not beyond(Q, P), #count { Transition : consumes(P, Transition) } > 1.
