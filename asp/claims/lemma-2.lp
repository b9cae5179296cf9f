claim("In some solving BRAC net, the first of any two open ⇢ edges in a row means disjointness.").
for_class(brac).

% The lemma comes after Section 4, where an edge is settled for all equivalent labels at once.
twin(A, A) :- label(A).
twin(A, B) :- equivalent(A, B).
concluded(A, B) :- because(Rule, (included(A, B); disjoint(A, B); disjoint(B, A)), _), Rule != lemma(2).
settled(A, B) :- twin(A, X), twin(B, Y), concluded(X, Y).
open(A, B) :- dashed(A, B), not settled(A, B).

demand(fronts, disjoint(A, B)) :- open(A, B), open(B, _).

counterexample :- demand(fronts, _), solvable(brac), not solvable(brac, all(fronts)).
