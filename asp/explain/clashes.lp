% Why the places that a witness needs do not fit together. These rules only choose the words: that the places do not
% fit has been proved by then, from the class's own file.
%
% A place is named by the number of the problem that it solves, so two names may mean one place. What every region
% for a problem has in common comes in as because(region, Fact, Premises).

#defined nets_have/1. % a property of every net of the class at hand

feeds(P, A) :- because(_, feeds(P, A), _).             % A takes tokens from P
spares(P, A) :- because(_, spares(P, A), _).           % A takes none
fills(P, A) :- because(_, fills(P, A), _).             % A puts tokens on P
favours(P, A, B) :- because(_, favours(P, A, B), _).   % A takes more from P than B does
apart(P, Q; Q, P) :- because(_, apart(P, Q), _).       % P and Q are different places
lighter(A, B) :- because(_, lighter(A, B), _).         % A's preset is not empty and lies properly below B's
inside(P, Q) :- because(_, inside(P, Q), _).           % P's postset lies properly inside Q's

because(arcs, favours(P, A, B), (feeds(P, A), spares(P, B))) :- feeds(P, A), spares(P, B), A != B.
because(unlike, apart(P, Q), (feeds(P, A), spares(Q, A))) :- feeds(P, A), spares(Q, A), P < Q.
because(unlike, apart(P, Q), (spares(P, A), feeds(Q, A))) :- spares(P, A), feeds(Q, A), P < Q.
because(both, contradiction, (feeds(P, A), spares(P, A))) :- feeds(P, A), spares(P, A).

%%% Classes that limit a single place.

because(consumers, contradiction, (feeds(P, A), feeds(P, B))) :-
    feeds(P, A), feeds(P, B), A < B, nets_have(no_conflicts).
because(producers, contradiction, (fills(P, A), fills(P, B))) :-
    fills(P, A), fills(P, B), A < B, nets_have(no_merges).

%%% Classes that compare presets.

because(unequal, contradiction, (feeds(P, A), feeds(P, B), favours(Q, A, B))) :-
    feeds(P, A), feeds(P, B), favours(Q, A, B), nets_have(equal_conflicts).
because(equal, feeds(Q, B), (feeds(P, A), feeds(P, B), feeds(Q, A))) :-
    feeds(P, A), feeds(P, B), feeds(Q, A), A != B, P != Q, nets_have(equal_conflicts).

comparing :- nets_have(comparable_presets), not nets_have(equal_conflicts).
because(comparable, lighter(B, A), (feeds(P, A), feeds(P, B), favours(Q, A, B))) :-
    feeds(P, A), feeds(P, B), favours(Q, A, B), comparing.
because(incomparable, contradiction, (feeds(P, A), feeds(P, B), favours(Q, A, B), favours(R, B, A))) :-
    feeds(P, A), feeds(P, B), favours(Q, A, B), favours(R, B, A), A < B, comparing.
because(fork, contradiction, (lighter(A, B), lighter(A, C), favours(P, B, C), favours(Q, C, B))) :-
    lighter(A, B), lighter(A, C), favours(P, B, C), favours(Q, C, B), B < C.
because(lighter, feeds(P, B), (lighter(A, B), feeds(P, A))) :- lighter(A, B), feeds(P, A).
because(lighter, spares(P, A), (lighter(A, B), spares(P, B))) :- lighter(A, B), spares(P, B).

%%% Classes that compare postsets.

nesting :- nets_have(nested_postsets), not nets_have(comparable_presets).
because(nested, inside(Q, P), (feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B))) :-
    feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B), nesting.
because(crossing, contradiction, (feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B), feeds(Q, C), spares(P, C))) :-
    feeds(P, A), feeds(Q, A), feeds(P, B), spares(Q, B), feeds(Q, C), spares(P, C), P < Q, nets_have(nested_postsets).
because(inside, feeds(Q, A), (inside(P, Q), feeds(P, A))) :- inside(P, Q), feeds(P, A).
because(inside, spares(P, A), (inside(P, Q), spares(Q, A))) :- inside(P, Q), spares(Q, A).

% The wider of two nested postsets has the consumers of both.
because(linked, contradiction,
        (feeds(P, A), feeds(P, C), feeds(Q, B), feeds(Q, C), favours(R, A, B), favours(S, B, A))) :-
    feeds(P, A), feeds(P, C), feeds(Q, B), feeds(Q, C), favours(R, A, B), favours(S, B, A), A < B, A != C, B != C,
    nets_have(nested_postsets), comparing, not nets_have(plain).

%%% Blocks.

because(third_preset, contradiction, (lighter(A, B), lighter(B, C))) :-
    lighter(A, B), lighter(B, C), nets_have(two_postsets), not nets_have(blocks).

because(third_place, contradiction,
        (lighter(A, B), feeds(P, B), feeds(Q, B), feeds(R, B), apart(P, Q), apart(P, R), apart(Q, R))) :-
    lighter(A, B), feeds(P, B), feeds(Q, B), feeds(R, B), apart(P, Q), apart(P, R), apart(Q, R), P < Q, Q < R,
    nets_have(blocks).
because(second_place, contradiction, (lighter(A, B), feeds(P, A), feeds(Q, A), apart(P, Q))) :-
    lighter(A, B), feeds(P, A), feeds(Q, A), apart(P, Q), P < Q, nets_have(blocks).
because(two_guests, contradiction, (lighter(A, B), lighter(C, B), feeds(P, A), spares(P, C))) :-
    lighter(A, B), lighter(C, B), feeds(P, A), spares(P, C), A != C, nets_have(two_postsets).
because(wider_than_n, contradiction, (lighter(A, B), feeds(P, A), feeds(P, C))) :-
    lighter(A, B), feeds(P, A), feeds(P, C), C != A, C != B, nets_have(n_blocks).
because(wider_than_n, contradiction, (lighter(A, B), feeds(P, B), feeds(P, C))) :-
    lighter(A, B), feeds(P, B), feeds(P, C), C != A, C != B, nets_have(n_blocks).
% Three transitions are too many for an N, so their block is free-choice.
because(wide_block, feeds(R, Y), (feeds(P, A), feeds(P, B), feeds(Q, B), feeds(Q, C), feeds(R, X))) :-
    feeds(P, A), feeds(P, B), feeds(Q, B), feeds(Q, C), A < C, A != B, B != C,
    X = (A; B; C), Y = (A; B; C), feeds(R, X), X != Y, nets_have(n_blocks), comparing.
because(shared_choice, contradiction, (feeds(P, A), feeds(P, B), feeds(Q, A), feeds(Q, B), apart(P, Q))) :-
    feeds(P, A), feeds(P, B), feeds(Q, A), feeds(Q, B), apart(P, Q), A < B, P < Q, nets_have(single_choices).
