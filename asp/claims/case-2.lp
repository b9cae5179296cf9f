claim("In every solving net, independent labels without conflict have disjoint presets.").
for_class(wcp; brac).

premise :- falls_under(_, _, 2), class(Class), solvable(Class).
counterexample(overlap(A, B)) :- falls_under(A, B, 2), A < B, class(Class), solvable(Class, overlap(A, B)).
