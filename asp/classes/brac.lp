% Block-reduced asymmetric choice.

class_in_words(
    "two places with a common consumer have the same consumers, or else the consumers of one are among those of the";
    "other and have no third place").

#include "../nets/asymmetric_blocks.lp".

class_has(twins_allowed).
class_allows(third_copies).
lies_within("brac-places"; "brac-weights").
