% What a class file reads of a net, and what a claim asks of one, as a proof or a certificate reads them. It is given
% place/1 for the places of the net, and takes/3, puts/3 and tokens/3 for these and every other region.

consumes(P, T) :- place(P), takes(P, T, W), W > 0.
produces(P, T) :- place(P), puts(P, T, W), W > 0.
weight(P, T, W) :- place(P), takes(P, T, W), W > 0.
heavy(P) :- place(P), weighted(P).
weighted(P) :- takes(P, _, W), W > 1.
weighted(P) :- puts(P, _, W), W > 1.

enabled_together(A, B) :- enabled(S, A), enabled(S, B), A != B.
too_few_for_both(P, A, B) :-
    enabled(S, A), enabled(S, B), A != B, weight(P, A, V), weight(P, B, W), tokens(P, S, M), M < V + W.

%%% Side conditions.

misfit(P) :- side_condition(plain), weighted(P).
misfit(P) :- side_condition(pure), takes(P, T, V), puts(P, T, W), V > 0, W > 0.
misfit(P) :- side_condition(bound(K)), tokens(P, _, M), M > K.
has_misfit :- place(P), misfit(P).

%%% The constraints of solvable/2.

overlap(A, B) :- consumes(P, A), consumes(P, B).
exceeds(A, B) :- place(P), takes(P, A, V), takes(P, B, W), V > W.

net_meets(overlap(A, B)) :- overlap(A, B).
net_meets(disjoint(A, B)) :- label(A), label(B), not overlap(A, B).
net_meets(at_most(A, B)) :- label(A), label(B), not exceeds(A, B).
net_meets(equal(A, B)) :- label(A), label(B), not exceeds(A, B), not exceeds(B, A).
net_meets(included(A, B)) :- overlap(A, B), not exceeds(A, B), exceeds(B, A).

%%% Those of region/2.

region_meets(P, at_most(A, B)) :- takes(P, A, V), takes(P, B, W), V <= W.
region_meets(P, equal(A, B)) :- takes(P, A, W), takes(P, B, W).
region_meets(P, consumes(A)) :- takes(P, A, W), W > 0.
region_meets(P, produces(A)) :- puts(P, A, W), W > 0.
region_meets(P, disabled(S, A)) :- tokens(P, S, M), takes(P, A, W), M < W.
region_meets(P, distinct(S, T)) :- tokens(P, S, M), tokens(P, T, N), M != N.
