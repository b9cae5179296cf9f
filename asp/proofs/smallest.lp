% An LTS with the given states and labels, and the fewest edges, whose labels have one of the wanted combinations of
% facts. fact(Combination, Fact) lists those that are true in it.

#include "labels.lp".

{ edge(S, A, T) : state(T) } 1 :- state(S), label(A).
enabled(S, A) :- edge(S, A, _).
:- label(A), not enabled(_, A).
entered(T) :- edge(S, _, T), S < T.
:- state(T), T > 0, not entered(T).

true(self_loop(A)) :- self_loop(A).
true(implies(A, B)) :- implies(A, B).
true(disables(A, B)) :- disables(A, B).

{ chosen(Combination) : wanted(Combination) } = 1.
:- chosen(Combination), fact(Combination, Fact), not true(Fact).
:- chosen(Combination), true(Fact), not fact(Combination, Fact).

#minimize { 1, S, A : enabled(S, A) }.

#defined fact/2.
#show edge/3.
