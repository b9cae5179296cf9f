% The paper's second extension of brac: the same blocks, with any weights that keep the net both wac and wcp.

class_in_words(
    "two places with a common consumer have the same consumers, or else the consumers of one are among those of the";
    "other and have no third place; and of two transitions that share a place, one takes at least as much from";
    "every place as the other").

#include "wac.lp".
#include "wcp.lp".

violation(third_place(P)) :- beyond(P, _), #count { Q : meet(P, Q) } > 1.

% What wcp allows without loss may add a place to a block.
class_has(custom).
