% Reduced asymmetric choice: as brac, and an asymmetric block has one transition on either side, which makes an N.

class_in_words(
    "two places with a common consumer have the same consumers, or form an N: one has a single consumer, the other";
    "one more, and these have no third place").

#include "../nets/asymmetric_blocks.lp".

violation(wider_than_n(P, Q)) :- beyond(P, Q), #count { Transition : consumes(P, Transition) } > 2.

class_has(n_blocks).
class_allows(third_copies).
lies_within("brac").
