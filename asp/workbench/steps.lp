% What it takes for the steps of rules to be true. A rule that is not declared counts as necessary.

about_presets(disjoint(A, B); overlap(A, B); equal(A, B); included(A, B)) :- label(A), label(B).
about_presets(contradiction).

% A rule that finds a contradiction is put to the test by any LTS that has a net at all.
premise(Rule) :- because(Rule, contradiction, _), solvable(general).
premise(Rule) :-
    because(Rule, Conclusion, Premises), Conclusion != contradiction, not assumes(Premises, Conclusion),
    class(Class), solvable(Class).

% A step that assumes its conclusion is true whatever its body says, so it is no test.
assumes(Premises, P) :- uses(Premises, P).
assumes(Premises, equal(B, A)) :- uses(Premises, equal(A, B)).
assumes(Premises, disjoint(B, A)) :- uses(Premises, disjoint(A, B)).
assumes(Premises, overlap(B, A)) :- uses(Premises, overlap(A, B)).

% A necessary step: every solving net that obeys its premises obeys its conclusion.
necessary(Rule, Conclusion, Premises) :- because(Rule, Conclusion, Premises), not rule_kind(Rule, without_loss).
uses(Premises, Premises) :- necessary(_, _, Premises).
uses((P,), P) :- necessary(_, _, (P,)).
uses((P, Q), (P; Q)) :- necessary(_, _, (P, Q)).
uses((P, Q, R), (P; Q; R)) :- necessary(_, _, (P, Q, R)).
uses((P, Q, R, S), (P; Q; R; S)) :- necessary(_, _, (P, Q, R, S)).
demand(Premises, P) :- uses(Premises, P), about_presets(P).

counterexample(wrong(Rule, Conclusion)) :-
    necessary(Rule, Conclusion, Premises), about_presets(Conclusion),
    class(Class), solvable(Class, (all(Premises), no(Conclusion))).
counterexample(wrong(Rule, dashed(A, B))) :-
    necessary(Rule, (dashed(A, B); open(A, B)), Premises),
    class(Class), solvable(Class, (all(Premises), overlap(A, B), no(included(A, B)))).

% A triangle is open for good if its edge is seen to need each of the two readings.
premise(needs_inclusion(Rule)) :-
    because(Rule, open(A, B), _), class(Class), solvable(Class), not solvable(Class, disjoint(A, B)).
premise(needs_disjointness(Rule)) :-
    because(Rule, open(A, B), _), class(Class), solvable(Class), not solvable(Class, included(A, B)).

% Steps without loss: one solving net obeys all their conclusions together.
demand(without_loss, Conclusion) :-
    because(Rule, Conclusion, _), rule_kind(Rule, without_loss), about_presets(Conclusion).
demand(without_loss, no((overlap(A, B), no(included(A, B))))) :-
    because(Rule, (dashed(A, B); open(A, B)), _), rule_kind(Rule, without_loss).
lost :- demand(without_loss, _), class(Class), solvable(Class), not solvable(Class, all(without_loss)).
counterexample(no_net_obeys(Conclusion)) :- lost, because(Rule, Conclusion, _), rule_kind(Rule, without_loss).
