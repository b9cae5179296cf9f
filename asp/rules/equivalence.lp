% Lemma 1. It builds on the equal presets of cases 3 and 4, and so shares their kind.

rule(lemma(1), without_loss, "Lemma 1", "Labels with the same preset stand in the same relation to every other label.").
scope(lemma(1), comparable_presets).
because(lemma(1), included(Twin, B), (equal(A, Twin), included(A, B))) :-
    equal(A, Twin), included(A, B), Twin != B, active(lemma(1)).
because(lemma(1), included(B, Twin), (equal(A, Twin), included(B, A))) :-
    equal(A, Twin), included(B, A), Twin != B, active(lemma(1)).
because(lemma(1), disjoint(Twin, B), (equal(A, Twin), disjoint(A, B))) :-
    equal(A, Twin), disjoint(A, B), linked(Twin, B), active(lemma(1)).
