% All that a proof knows. It is about a finite, deterministic LTS in which every label occurs, about its regions P,
% and about nets, whose places are regions. A net `solves` the LTS if its reachability graph is isomorphic to it.
%
% Each axiom says what never happens. docs/proofs.md has the arguments, and the tests run this file on real nets.
% Mind that a false axiom proves everything. A proof tries the earlier ones first.

%%% Regions.

never(negative) :- takes(_, _, W), W < 0.
never(negative) :- puts(_, _, W), W < 0.
never(negative) :- tokens(_, _, M), M < 0.

% Where a label is enabled, each place has the tokens that it takes.
never(enabling) :- enabled(S, T), takes(P, T, W), tokens(P, S, M), M < W.

% Firing takes and puts tokens.
never(firing) :- edge(S, T, U), takes(P, T, V), puts(P, T, W), tokens(P, S, M), tokens(P, U, N), N != M - V + W.

%%% The LTS.

% An edge leaves a state that enables its label, and no other edge with that label does.
never(edges) :- edge(S, T, _), not enabled(S, T).
never(edges) :- edge(S, T, U), edge(S, T, V), U != V.

% To clingo, labels and states are numbers from 0.
never(numbering) :- label(A), label(B), A != B, A <= B, B <= A.
never(numbering) :- state(S), state(U), S != U, S <= U, U <= S.
never(numbering) :- label(A), A < 0.
never(numbering) :- state(S), S < 0.

%%% Nets that solve it.

% Where a label is not enabled, some place lacks the tokens that it takes.
never(disabling) :- solves, state(S), label(T), not enabled(S, T), M >= W : place(P), tokens(P, S, M), takes(P, T, W).

% A label that leads to another state takes more from some place than it puts back.
never(consumption) :- solves, edge(S, T, U), S != U, V <= W : place(P), takes(P, T, V), puts(P, T, W).

%%% What there is.

% Every label is enabled somewhere.
never(occurrence) :- label(T), not enabled(_, T).

% A label that changes a region cannot fire for ever. So if it is enabled beside A and B, then in some such state it
% disables one of these or itself. Proofs are shorter if three different labels come first.
changes(T) :- takes(P, T, V), puts(P, T, W), V != W.
together(S, T, A, B) :- enabled(S, T), enabled(S, A), enabled(S, B).
ends(T, A, B) :- together(S, T, A, B), edge(S, T, U), not together(U, T, A, B).
never(exhaustion) :- changes(T), together(_, T, A, B), T != A, T != B, A != B, not ends(T, A, B).
never(exhaustion) :- changes(T), together(_, T, A, A), not ends(T, A, A).

% An enabled label has an edge, to the same state or to another.
leaves(S, T) :- edge(S, T, U), U != S.
never(successor) :- enabled(S, T), not edge(S, T, S), not leaves(S, T).

% Different states have different markings.
never(separation) :- solves, state(S), state(U), S != U, M = N : place(P), tokens(P, S, M), tokens(P, U, N).

never(numbering) :- not state(0).
