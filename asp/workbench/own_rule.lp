% The claim that the id of a user's rule stands for. Such a rule may misstate its premises, or add a ⇢ edge.

#include "one_rule.lp".
#include "misstated.lp".

derived(equal(A, B)) :- equal(A, B).
derived(included(A, B)) :- included(A, B).
derived(disjoint(A, B)) :- disjoint(A, B).
derived(overlap(A, B)) :- overlap(A, B).

% The other rules take a ⇢ b to come from case 6. With any other ⇢ edge, all that follows must be true as well.
from_case_6(A, B) :- falls_under(A, B, 6), self_loop(A).
foreign(A, B) :- because(_, dashed(A, B), _), not from_case_6(A, B).
demand(all_that_follows, P) :- foreign(_, _), derived(P).
demand(all_that_follows, contradiction) :- foreign(_, _), contradiction.
counterexample(misleads_other_rules(dashed(A, B))) :-
    foreign(A, B), class(Class), solvable(Class), not solvable(Class, all(all_that_follows)).
