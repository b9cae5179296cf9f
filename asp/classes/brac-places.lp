% The paper's first extension of brac: an asymmetric block may have any number of places.

class_in_words(
    "of two places with a common consumer the consumers of one are among those of the other, and places that are";
    "linked by common consumers have two different sets of consumers at most").

#include "ac.lp".

violation(third_postset(P, Q, R)) :- beyond(P, Q), beyond(Q, R).
violation(third_postset(P, Q, R)) :- beyond(P, Q), beyond(P, R), Q != R, not meet(Q, R).

class_has(comparable_presets; two_postsets).
class_allows(copies).
lies_within("wcp").
