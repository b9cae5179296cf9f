% T-nets.

class_in_words("a place has one producer at most, and one consumer at most").

#include "cf.lp".
#include "merge-free.lp".

class_allows(copies).
also_called("tnet").
