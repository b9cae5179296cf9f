claim("Without self-loops, the cases settle how any two presets are related in some solving net.").
for_class(wcp; brac).

demand(cases, disjoint(A, B)) :- falls_under(A, B, (2; 6)).
demand(cases, included(A, B)) :- falls_under(A, B, 5).
% In a class of plain nets case 3 settles nothing: see literal-1.
demand(cases, equal(A, B)) :- falls_under(A, B, 3), equal(A, B).

premise :- not self_loop(_), falls_under(_, _, _), class(Class), solvable(Class).
counterexample(labels(A, B)) :- premise, falls_under(A, B, (1; 4)).
counterexample :- premise, class(Class), not solvable(Class, all(cases)).
