% The facts about labels, as a proof reads them. It is given label/1, state/1, enabled/2 and edge/3.

occurs(A) :- label(A).
self_loop(A) :- edge(S, A, S).
implies(A, B) :- label(A), label(B), A != B, enabled(S, B) : enabled(S, A).
disables(A, B) :- edge(S, A, T), enabled(S, B), not enabled(T, B), A != B.
