claim("Equivalent labels without conflict are self-loops, and have equal presets in some solving net.").
for_class(wcp; brac).

demand(twins, equal(A, B)) :- falls_under(A, B, 4), A < B.

premise :- demand(twins, _), class(Class), solvable(Class).
counterexample(no_self_loop(A)) :- premise, falls_under(A, _, 4), not self_loop(A).
counterexample :- premise, class(Class), not solvable(Class, all(twins)).
