claim("Every conclusion of every active rule is true.").
% Between them these put each rule in force, and switch off each that depends on the class or a side condition.
for_class(cf; ec; rac; brac; plain(wcp); pure(wcp); wcp).

#include "../workbench/steps.lp".

% Synthesis relies on all conclusions at once.
demand(everything, Conclusion) :- because(_, Conclusion, _), about_presets(Conclusion).
counterexample(no_net_obeys_all) :- class(Class), solvable(Class), not solvable(Class, all(everything)).
