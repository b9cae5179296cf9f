% Block-reduced asymmetric choice (Section 5). An inclusion a → b puts both labels into one asymmetric block: the
% guest a has a single place, and the host b has that place and one more.

scope((pattern(1..5); lemma(2); theorem(2); block), blocks).

%%% The forbidden patterns of Fig. 9. Where an inclusion would complete one, a ⇢ edge means disjointness.

rule(pattern(1), necessary, "Fig. 9", "Inclusions do not follow one another: the top label would need three places.").
because(pattern(1), contradiction, (included(A, B), included(B, C))) :-
    included(A, B), included(B, C), active(pattern(1)).
because(pattern(1), disjoint(A, B), (dashed(A, B), included(B, C))) :-
    dashed(A, B), included(B, C), active(pattern(1)).
because(pattern(1), disjoint(B, C), (included(A, B), dashed(B, C))) :-
    included(A, B), dashed(B, C), active(pattern(1)).

rule(pattern(2), necessary, "Fig. 9", "Two labels below the same one have the same preset, so no ⇢ edge joins them.").
because(pattern(2), contradiction, (included(A, C), included(B, C), dashed(A, B))) :-
    included(A, C), included(B, C), dashed(A, B), active(pattern(2)).
because(pattern(2), disjoint(A, C), (dashed(A, C), included(B, C), dashed(A, B))) :-
    dashed(A, C), included(B, C), dashed(A, B), active(pattern(2)).
because(pattern(2), disjoint(B, C), (included(A, C), dashed(B, C), dashed(A, B))) :-
    included(A, C), dashed(B, C), dashed(A, B), active(pattern(2)).

rule(pattern(3), necessary, "Fig. 9", "Two labels below the same one have the same preset, so they are not disjoint.").
because(pattern(3), contradiction, (included(A, C), included(B, C), disjoint(A, B))) :-
    included(A, C), included(B, C), disjoint(A, B), A < B, active(pattern(3)).
because(pattern(3), disjoint(A, C), (dashed(A, C), included(B, C), disjoint(A, B))) :-
    dashed(A, C), included(B, C), disjoint(A, B), active(pattern(3)).

rule(pattern(4), necessary, "Fig. 9", "Two labels above the same one have the same preset, so no ⇢ edge joins them.").
because(pattern(4), contradiction, (included(A, B), included(A, C), dashed(B, C))) :-
    included(A, B), included(A, C), dashed(B, C), active(pattern(4)).

rule(pattern(5), necessary, "Fig. 9", "Two labels above the same one have the same preset, so they are not disjoint.").
because(pattern(5), contradiction, (included(A, B), included(A, C), disjoint(B, C))) :-
    included(A, B), included(A, C), disjoint(B, C), B < C, active(pattern(5)).

%%% Blocks.

% This much of case 3 holds in every net. The joint systems of search/blocks.lp belong to the same rule.
% Every inclusion that the rules derive has b ▷ a. The proof needs that, so it is spelt out.
rule(block, necessary, "Section 3.2",
    "Equivalent labels of an asymmetric block have the same preset: one place on the small side, two on the large.").
because(block, equal(A, Twin), (included(A, B), equivalent(A, Twin), overlap(A, Twin))) :-
    included(A, B), stricter(B, A), equivalent(A, Twin), overlap(A, Twin), active(block).
because(block, equal(B, Twin), (included(A, B), equivalent(B, Twin), overlap(B, Twin))) :-
    included(A, B), stricter(B, A), equivalent(B, Twin), overlap(B, Twin), active(block).

% The proof needs a block of self-loops alone. The paper gets that from case 3, which is not available here.
rule(lemma(2), without_loss, "Lemma 2",
    "Of two ⇢ edges in a row the first can mean disjointness: a block of self-loops can be split by copying a place.").
broken_by(lemma(2), custom).
moves_tokens_with(A) :- implies(A, Twin), implies(Twin, A), not self_loop(Twin).
because(lemma(2), disjoint(A, B), (dashed(A, B), dashed(B, C))) :-
    dashed(A, B), dashed(B, C), not moves_tokens_with(A), not moves_tokens_with(B), active(lemma(2)).

rule(theorem(2), necessary, "Theorem 2",
    "In an asymmetric block all smaller presets are equal, and so are all larger ones.").
rule_note(theorem(2), "Labels with the same preset are enabled in the same states.").
because(theorem(2), contradiction, (included(A, B), included(A, C), no(implies(B, C)))) :-
    included(A, B), included(A, C), not implies(B, C), B != C, active(theorem(2)).
because(theorem(2), contradiction, (included(A, C), included(B, C), no(implies(A, B)))) :-
    included(A, C), included(B, C), not implies(A, B), A != B, active(theorem(2)).
