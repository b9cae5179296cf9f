claim("EFC ⊆ RAC ⊆ BRAC ⊆ AC ⊆ WAC, CF ⊆ EC ⊆ WAC, EFC ⊆ EC and BRAC ⊆ WCP.").

within(efc, rac; rac, brac; brac, ac; ac, wac; cf, ec; ec, wac; efc, ec; brac, wcp).

premise(within(Narrow, Wide)) :- within(Narrow, Wide), solvable(Narrow).
counterexample(within(Narrow, Wide)) :- within(Narrow, Wide), solvable(Narrow), not solvable(Wide).
