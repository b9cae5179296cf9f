claim("As printed in Section 3.2: no label on the small side of an asymmetric block puts a token on its only place.").

#include "../workbench/problems.lp".

% The section takes for granted that the label itself is no self-loop.
guest(B) :- falls_under(B, _, 5), not self_loop(B).
small_side(B, B) :- guest(B).
small_side(B, T) :- guest(B), equivalent(B, T).

demand(place(B), (consumes(T), no(produces(T)))) :- small_side(B, T).
demand(place(B), disabled(State, B)) :- guest(B), problem(disabled(State, B)).

counterexample(labels(B)) :- guest(B), solvable(brac), not region(plain, all(place(B))).
