% Comparing the presets of transitions.

% Two transitions take from the same place.
share(A, B) :- consumes(Place, A), consumes(Place, B), A != B.

% They do, and A takes more than B from some place.
heavier(A, B) :- outweighs(_, A, B).
heavier(A, B) :- share(A, B), consumes(Place, A), not consumes(Place, B).
