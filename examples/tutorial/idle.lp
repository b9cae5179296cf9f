claim("A self-loop that is enabled everywhere can have places of its own.").
for_class(wcp; brac).

idle(A) :- self_loop(A), edge(State, A, _) : state(State).
demand(apart, disjoint(A, B)) :- idle(A), dashed(A, B).

counterexample :- demand(apart, _), class(Class), solvable(Class), not solvable(Class, all(apart)).
