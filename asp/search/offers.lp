% Where to look first for the place of an ordinary problem. This is a guess that costs no exactness: a place that
% turns out not to fit makes its problem hard, and search/places.lp takes over.

#include "../nets/presets.lp".

#defined implies/2.
#defined disables/2.
#defined equal/2.
#defined included/2.
#defined disjoint/2.

% Labels that are known to share a place.
touch(A, B) :- disables(A, B).
touch(A, B) :- share(A, B).
touch(A, B) :- equal(A, B).
touch(A, B) :- included(A, B).
touch(B, A) :- touch(A, B).

% Presets form a forest, and the consumers of a place are a chain in it with rising weights.
below(A, B) :- touch(A, B), implies(B, A), not heavier(A, B).

#show touch/2.
#show below/2.
