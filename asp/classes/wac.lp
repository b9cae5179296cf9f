% Weighted asymmetric choice.

class_in_words("of two places with a common consumer, one gives every transition at least as much as the other").

#include "../nets/postsets.lp".

gives_more(P, Q) :- beyond(P, Q).
gives_more(P, Q) :- weight(P, Transition, More), weight(Q, Transition, Less), More > Less.

violation(incomparable(P, Q)) :- gives_more(P, Q), gives_more(Q, P).

class_has(weights; nested_postsets).
class_allows(copies; every_graph).
lies_within_if_plain("ac").
