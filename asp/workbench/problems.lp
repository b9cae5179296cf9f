% The separation problems of the LTS, and the labels whose systems may solve each.

problem(disabled(State, A)) :- state(State), label(A), not edge(State, A, _).
problem(distinct(S, T)) :- state(S), state(T), S < T.

may_serve(A, disabled(State, A)) :- problem(disabled(State, A)).
may_serve(A, distinct(S, T)) :- problem(distinct(S, T)), label(A).
