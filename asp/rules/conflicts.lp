% What a conflict between labels means in any net, and in the classes that restrict conflicts most.

rule(shared_place, necessary, "Section 3, before Definition 5",
    "A label can disable another only by taking tokens from a place that the other needs.").
because(shared_place, overlap(A, B), (conflict(A, B),)) :- conflict(A, B), A < B, active(shared_place).

rule(equal_conflict, necessary, "Definition 2", "In this class two presets are equal or disjoint.").
scope(equal_conflict, equal_conflicts).
because(equal_conflict, equal(A, B), (overlap(A, B),)) :-
    overlap(A, B), equivalent(A, B), A < B, active(equal_conflict).
because(equal_conflict, disjoint(A, B), (dashed(A, B),)) :- dashed(A, B), active(equal_conflict).
because(equal_conflict, contradiction, (included(A, B),)) :- included(A, B), active(equal_conflict).

rule(choice_free, necessary, "Definition 2", "In this class no two transitions share a place.").
scope(choice_free, no_conflicts).
because(choice_free, contradiction, (overlap(A, B),)) :- overlap(A, B), A < B, active(choice_free).
