claim("Equivalent labels are related alike to any third, up to ⇢ edges, and some solving net resolves these alike.").
for_class(wcp; brac).

% Definition 6: how the cases relate two labels.
arrow(A, B, equal) :- falls_under(A, B, (3; 4)).
arrow(A, B, disjoint) :- falls_under(A, B, 2).
arrow(A, B, below; B, A, above) :- falls_under(A, B, 5).
arrow(A, B, disjoint; B, A, disjoint) :- falls_under(A, B, 6), not self_loop(A).
arrow(A, B, maybe_below; B, A, maybe_above) :- falls_under(A, B, 6), self_loop(A).

% The lemma's six points.
allowed(Arrow, Arrow) :- arrow(_, _, Arrow).
allowed(disjoint, (maybe_below; maybe_above); below, maybe_below; above, maybe_above).
allowed(Other, Arrow) :- allowed(Arrow, Other).

triple(A, B, C) :- arrow(A, B, equal), label(C), C != A, C != B.

premise :- triple(_, _, _), class(Class), solvable(Class).
counterexample(labels(A, B, C)) :- premise, triple(A, B, C), arrow(A, C, X), arrow(B, C, Y), not allowed(X, Y).

% The strengthening, wherever the rules give two labels equal presets.
demand(alike, equal(A, B)) :- equal(A, B), A < B.
demand(alike, disjoint(B, C)) :- triple(A, B, C), equal(A, B), arrow(A, C, disjoint).
demand(alike, included(B, C)) :- triple(A, B, C), equal(A, B), arrow(A, C, below).
demand(alike, included(C, B)) :- triple(A, B, C), equal(A, B), arrow(A, C, above).
counterexample :- premise, class(Class), not solvable(Class, all(alike)).
