% Comparing the postsets of places.

% Two places have a consumer in common.
meet(P, Q) :- consumes(P, Transition), consumes(Q, Transition), P != Q.

% They do, and P has a consumer that Q lacks.
beyond(P, Q) :- meet(P, Q), consumes(P, Transition), not consumes(Q, Transition).
