claim("In every solving net, b ▷ a without conflict means disjoint presets, or that a is a self-loop below b.").
for_class(wcp; brac).

premise :- falls_under(_, _, 6), class(Class), solvable(Class).
counterexample(overlap(A, B)) :- falls_under(A, B, 6), not self_loop(A), class(Class), solvable(Class, overlap(A, B)).
counterexample(no(included(A, B))) :-
    falls_under(A, B, 6), self_loop(A), class(Class), solvable(Class, (overlap(A, B), no(included(A, B)))).
