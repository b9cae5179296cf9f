% Why the places that a witness needs do not fit together. These rules only choose the words: that the places do not
% fit has been proved by then, from the class's own file.
%
% A place is named by the number of the problem that it solves, so two names may mean one place. What every region
% for a problem has in common comes in as because(region, Fact, Premises).
%
% A rule's sentence is a step of the argument, and its summary heads the explanation. In these, {0[a]} is the first
% label of premise 0 and {0[b]} its second, {0[P]} is its place, and {0[task]} what that place is for.

#show rule_summary/2.
#defined nets_have/1. % a property of every net of the class at hand

feeds(P, A) :- because(_, feeds(P, A), _).             % A takes tokens from P
spares(P, A) :- because(_, spares(P, A), _).           % A takes none
fills(P, A) :- because(_, fills(P, A), _).             % A puts tokens on P
favours(P, A, B) :- because(_, favours(P, A, B), _).   % A takes more from P than B does
apart(P, Q; Q, P) :- because(_, apart(P, Q), _).       % P and Q are different places
lighter(A, B) :- because(_, lighter(A, B), _).         % A's preset is not empty and lies properly below B's
inside(P, Q) :- because(_, inside(P, Q), _).           % P's postset lies properly inside Q's

because(arcs, favours(P, A, B), (feeds(P, A), spares(P, B))) :- feeds(P, A), spares(P, B), A != B.

rule(unlike, clash, "", "{conclusion}, as {0[a]} takes from only one of them").
because(unlike, apart(P, Q), (feeds(P, A), spares(Q, A))) :- feeds(P, A), spares(Q, A), P < Q.
because(unlike, apart(P, Q), (spares(P, A), feeds(Q, A))) :- spares(P, A), feeds(Q, A), P < Q.

rule(both, clash, "", "{0[a]} must take from {0[P]} and must not, so there is no such place").
because(both, contradiction, (feeds(P, A), spares(P, A))) :- feeds(P, A), spares(P, A).

%%% Classes that limit a single place.

rule(consumers, clash, "",
    "{0[P]} has two consumers, {0[a]} and {1[a]}. But in {nets} a place has one consumer at most").
rule_summary(consumers, "a place that {0[task]} would have two consumers, {0[a]} and {1[a]}").
because(consumers, contradiction, (feeds(P, A), feeds(P, B))) :-
    feeds(P, A), feeds(P, B), A < B, nets_have(no_conflicts).

rule(producers, clash, "",
    "{0[P]} has two producers, {0[a]} and {1[a]}. But in {nets} a place has one producer at most").
rule_summary(producers, "a place that {0[task]} would have two producers, {0[a]} and {1[a]}").
because(producers, contradiction, (fills(P, A), fills(P, B))) :-
    fills(P, A), fills(P, B), A < B, nets_have(no_merges).

%%% Classes that compare presets.

rule(unequal, clash, "",
    ("{0[a]} and {1[a]} share {0[P]}, yet {0[a]} takes more from {2[P]}. But in {nets} transitions that share a",
     "place take the same from every place")).
rule_summary(unequal, "{0[a]} and {1[a]} must share a place, yet cannot have the same preset").
because(unequal, contradiction, (feeds(P, A), feeds(P, B), favours(Q, A, B))) :-
    feeds(P, A), feeds(P, B), favours(Q, A, B), nets_have(equal_conflicts).

rule(equal, clash, "",
    ("{0[a]} and {1[a]} share {0[P]}, and in {nets} transitions that share a place take the same from every place.",
     "So {conclusion}, as {0[a]} does")).
because(equal, feeds(Q, B), (feeds(P, A), feeds(P, B), feeds(Q, A))) :-
    feeds(P, A), feeds(P, B), feeds(Q, A), A != B, P != Q, nets_have(equal_conflicts).

comparing :- nets_have(comparable_presets), not nets_have(equal_conflicts).

rule(comparable, clash, "",
    ("{0[a]} and {1[a]} share {0[P]}, so in {nets} one's preset lies below the other's: that one takes no more from",
     "any place. As {0[a]} takes more from {2[P]}, {conclusion}")).
because(comparable, lighter(B, A), (feeds(P, A), feeds(P, B), favours(Q, A, B))) :-
    feeds(P, A), feeds(P, B), favours(Q, A, B), comparing.

rule(incomparable, clash, "",
    ("{0[a]} and {1[a]} share {0[P]}, so in {nets} one of them takes at least as much from every place as the other.",
     "But {0[a]} takes more from {2[P]}, and {1[a]} more from {3[P]}")).
rule_summary(incomparable, "{0[a]} and {1[a]} must share a place, yet neither's preset can lie below the other's").
because(incomparable, contradiction, (feeds(P, A), feeds(P, B), favours(Q, A, B), favours(R, B, A))) :-
    feeds(P, A), feeds(P, B), favours(Q, A, B), favours(R, B, A), A < B, comparing.

rule(fork, clash, "",
    ("the presets fork: {0[b]} and {1[b]} share every place of {0[a]}, so in {nets} one's preset lies below the",
     "other's. But {0[b]} takes more from {2[P]}, and {1[b]} more from {3[P]}")).
rule_summary(fork, "the presets fork: {0[a]}'s lies below those of both {0[b]} and {1[b]}, which are not comparable").
because(fork, contradiction, (lighter(A, B), lighter(A, C), favours(P, B, C), favours(Q, C, B))) :-
    lighter(A, B), lighter(A, C), favours(P, B, C), favours(Q, C, B), B < C.
because(lighter, feeds(P, B), (lighter(A, B), feeds(P, A))) :- lighter(A, B), feeds(P, A).
because(lighter, spares(P, A), (lighter(A, B), spares(P, B))) :- lighter(A, B), spares(P, B).

%%% Classes that compare postsets.

nesting :- nets_have(nested_postsets), not nets_have(comparable_presets).

rule(nested, clash, "",
    ("{0[a]} takes from both {0[P]} and {1[P]}, so in {nets} their postsets are nested. As {2[a]} takes from {0[P]}",
     "alone, {conclusion}")).
because(nested, inside(Q, P), (feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B))) :-
    feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B), nesting.

rule(crossing, clash, "",
    ("{0[a]} takes from both {0[P]} and {1[P]}, so in {nets} their postsets are nested. But {2[a]} takes from {0[P]}",
     "alone, and {4[a]} from {1[P]} alone")).
rule_summary(crossing, "two places of {0[a]} would cross: {2[a]} takes only from one, and {4[a]} only from the other").
because(crossing, contradiction, (feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B), feeds(Q, C), spares(P, C))) :-
    feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B), feeds(Q, C), spares(P, C), P < Q, nets_have(nested_postsets).
because(inside, feeds(Q, A), (inside(P, Q), feeds(P, A))) :- inside(P, Q), feeds(P, A).
because(inside, spares(P, A), (inside(P, Q), spares(Q, A))) :- inside(P, Q), spares(Q, A).

% The wider of two nested postsets has the consumers of both.
rule(linked, clash, "",
    ("{1[a]} takes from both {0[P]} and {2[P]}, so in {nets} one of these has all consumers of the other, and gives",
     "to both {0[a]} and {2[a]}. Of two such labels, one must take at least as much from every place as the other.",
     "But {0[a]} takes more from {4[P]}, and {2[a]} more from {5[P]}")).
rule_summary(linked, "{0[a]} and {2[a]} must share a place, yet neither's preset can lie below the other's").
because(linked, contradiction,
        (feeds(P, A), feeds(P, C), feeds(Q, B), feeds(Q, C), favours(R, A, B), favours(S, B, A))) :-
    feeds(P, A), feeds(P, C), feeds(Q, B), feeds(Q, C), favours(R, A, B), favours(S, B, A), A < B, A != C, B != C,
    nets_have(nested_postsets), comparing, not nets_have(plain).

%%% Blocks.

rule(third_preset, clash, "",
    ("{0[a]}, {0[b]} and {1[b]} have three different presets with a place in common. But in {nets} transitions that",
     "are linked by shared places have two presets at most")).
rule_summary(third_preset, "{0[a]}, {0[b]} and {1[b]} would form a block with three different presets").
because(third_preset, contradiction, (lighter(A, B), lighter(B, C))) :-
    lighter(A, B), lighter(B, C), nets_have(two_postsets), not nets_have(blocks).

rule(third_place, clash, "",
    ("{0[a]} and {0[b]} share a place but not their preset. That makes an asymmetric block, which in {nets} has just",
     "two places. But {0[b]} would need a third place, since it takes from {1[P]}, {2[P]} and {3[P]}")).
rule_summary(third_place, "{0[b]} would need a third place, but its asymmetric block with {0[a]} allows only two").
because(third_place, contradiction,
        (lighter(A, B), feeds(P, B), feeds(Q, B), feeds(R, B), apart(P, Q), apart(P, R), apart(Q, R))) :-
    lighter(A, B), feeds(P, B), feeds(Q, B), feeds(R, B), apart(P, Q), apart(P, R), apart(Q, R), P < Q, Q < R,
    nets_have(blocks).

rule(second_place, clash, "",
    ("{0[a]} takes from both {1[P]} and {2[P]}, and {0[b]} from these and more. So {0[b]} would need a third place,",
     "but in {nets} transitions that share a place and differ in their presets have just two places")).
rule_summary(second_place, "{0[b]} would need a third place, but its asymmetric block with {0[a]} allows only two").
because(second_place, contradiction, (lighter(A, B), feeds(P, A), feeds(Q, A), apart(P, Q))) :-
    lighter(A, B), feeds(P, A), feeds(Q, A), apart(P, Q), P < Q, nets_have(blocks).

rule(two_guests, clash, "",
    ("{0[a]} and {1[a]} both lie below {0[b]}. In {nets} all lower labels of such a block have the same preset. But",
     "{0[a]} takes from {2[P]} and {1[a]} does not")).
rule_summary(two_guests,
    "{0[a]} and {1[a]} both lie below {0[b]} in an asymmetric block, yet cannot have the same preset").
because(two_guests, contradiction, (lighter(A, B), lighter(C, B), feeds(P, A), spares(P, C))) :-
    lighter(A, B), lighter(C, B), feeds(P, A), spares(P, C), A != C, nets_have(two_postsets).

rule(wider_than_n, clash, "",
    ("{0[a]} and {0[b]} share a place but not their preset. That makes an asymmetric block, and {2[a]} joins it",
     "through {1[P]}. But in {nets} such a block is an N, with just two transitions")).
rule_summary(wider_than_n, "{0[a]}, {0[b]} and {2[a]} would form an asymmetric block that is wider than an N").
because(wider_than_n, contradiction, (lighter(A, B), feeds(P, A), feeds(P, C))) :-
    lighter(A, B), feeds(P, A), feeds(P, C), C != A, C != B, nets_have(n_blocks).
because(wider_than_n, contradiction, (lighter(A, B), feeds(P, B), feeds(P, C))) :-
    lighter(A, B), feeds(P, B), feeds(P, C), C != A, C != B, nets_have(n_blocks).

% Three transitions are too many for an N, so their block is free-choice.
rule(wide_block, clash, "",
    ("{0[a]}, {1[a]} and {3[a]} are linked by shared places. In {nets} linked transitions have the same preset,",
     "unless there are just two of them, which makes an N. So {conclusion}")).
rule_summary(wide_block, "{0[a]}, {1[a]} and {3[a]} lie in a block too wide for an N, yet cannot have the same preset").
because(wide_block, feeds(R, Y), (feeds(P, A), feeds(P, B), feeds(Q, B), feeds(Q, C), feeds(R, X))) :-
    feeds(P, A), feeds(P, B), feeds(Q, B), feeds(Q, C), A < C, A != B, B != C,
    X = (A; B; C), Y = (A; B; C), feeds(R, X), X != Y, nets_have(n_blocks), comparing.

rule(shared_choice, clash, "",
    ("{0[a]} and {1[a]} both take from {0[P]} and from {2[P]}. But in {nets} two places have one consumer in common",
     "at most")).
rule_summary(shared_choice, "{0[a]} and {1[a]} would have to share two places").
because(shared_choice, contradiction, (feeds(P, A), feeds(P, B), feeds(Q, A), feeds(Q, B), apart(P, Q))) :-
    feeds(P, A), feeds(P, B), feeds(Q, A), feeds(Q, B), apart(P, Q), A < B, P < Q, nets_have(single_choices).
