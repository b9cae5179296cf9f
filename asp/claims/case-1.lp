claim("No net has independent labels in conflict.").
for_class(wcp; brac).

premise :- falls_under(_, _, 1), solvable(general).
counterexample(labels(A, B)) :- falls_under(A, B, 1), A < B, class(Class), solvable(Class).
