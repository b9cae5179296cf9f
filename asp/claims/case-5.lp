claim("In every solving net, of two labels in conflict the one enabled more often has the properly smaller preset.").
for_class(wcp; brac).

premise :- falls_under(_, _, 5), class(Class), solvable(Class).
counterexample(no(included(A, B))) :- falls_under(A, B, 5), class(Class), solvable(Class, no(included(A, B))).
