claim("In some solving net, equivalent labels in conflict have equal presets.").
for_class(wcp). % For brac this is literal-1.

demand(twins, equal(A, B)) :- falls_under(A, B, 3), A < B.

counterexample :- demand(twins, _), class(Class), solvable(Class), not solvable(Class, all(twins)).
