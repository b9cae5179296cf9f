claim("Every conclusion of every active rule is true.").
% Between them these put each rule in force, and switch off each that depends on the class or a side condition.
for_class(cf; ec; rac; brac; plain(wcp); pure(wcp); wcp).

#include "../workbench/steps.lp".
#include "../workbench/misstated.lp".

% Synthesis relies on all conclusions at once.
demand(everything, Conclusion) :- because(_, Conclusion, _), about_presets(Conclusion).
demand(everything, no((overlap(A, B), no(included(A, B))))) :- because(Rule, dashed(A, B), _), Rule != case(6).
counterexample(no_net_obeys_all) :- class(Class), solvable(Class), not solvable(Class, all(everything)).
