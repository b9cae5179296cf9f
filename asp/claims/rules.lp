claim("Every conclusion of every active rule is true, in every class that has rules.").
for_class(general; wcp; ec; cf; ac; brac; rac; "rac-strict"; efc; mg).
for_class(plain(wcp); pure(wcp); pure(brac)).

#include "../workbench/steps.lp".

% Synthesis relies on all conclusions at once.
demand(everything, Conclusion) :- because(_, Conclusion, _), about_presets(Conclusion).
counterexample(no_net_obeys_all) :- class(Class), solvable(Class), not solvable(Class, all(everything)).
