claim("As printed in case 3: in some solving BRAC net, equivalent labels in conflict have equal presets.").

demand(twins, equal(A, B)) :- falls_under(A, B, 3), A < B.

counterexample :- demand(twins, _), solvable(brac), not solvable(brac, all(twins)).
