% The rules at work inside the search.

% Each ⇢ edge is read as disjointness or as inclusion. The triangles, and for blocks the matching of Theorem 2, then
% run on the choice. Disjointness comes first; cuts from failed regions force an inclusion where one is needed.
{ hosted(A, B) } :- dashed(A, B).
because(choice, included(A, B), ()) :- hosted(A, B).
because(choice, disjoint(A, B), ()) :- dashed(A, B), not hosted(A, B).
#heuristic hosted(A, B) : dashed(A, B). [4, false]

:- contradiction.

% Case 2 for the pairs that rules/relations.lp does not spell out: labels that occur share a place only if linked.
never_occurs(A) :- label(A), not occurs(A).
narrowed(Problem) :- subject(Problem, A), occurs(A), active(case(2)).
candidate(Problem, A) :- subject(Problem, A).
candidate(Problem, B) :- subject(Problem, A), linked(A, B), not excluded(Problem, B).
candidate(Problem, B) :- posed(Problem), never_occurs(B).
:- consumes(Place, A), consumes(Place, B), A < B, occurs(A), occurs(B), not linked(A, B), active(case(2)).

#show equal/2.
#show included/2.
#show disjoint(A, B) : because(Rule, disjoint(A, B), _), Rule != case(2).
