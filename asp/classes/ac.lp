% Asymmetric choice.

class_in_words("of two places with a common consumer the consumers of one are among those of the other").

#include "../nets/postsets.lp".

violation(crossing(P, Q)) :- beyond(P, Q), beyond(Q, P).

class_has(plain; nested_postsets).
class_is(nested_postsets).
class_allows(copies).
lies_within("wac"; "plain").
also_called("asymmetric-choice").
