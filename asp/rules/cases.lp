% The six cases of Section 3. They need a class in which two presets that meet are comparable, so they do not hold
% for asymmetric choice at large.

scope(case(1; 2; 5; 6), comparable_presets).

falls_under(A, B, 1) :- independent(A, B), conflict(A, B).
falls_under(A, B, 2) :- independent(A, B), no_conflict(A, B).
falls_under(A, B, 3) :- equivalent(A, B), conflict(A, B).
falls_under(A, B, 4) :- equivalent(A, B), no_conflict(A, B).
falls_under(A, B, 5) :- stricter(B, A), conflict(A, B).
falls_under(A, B, 6) :- stricter(B, A), no_conflict(A, B).

rule(case(1), necessary, "Section 3, case 1",
    "Labels in conflict share a place, so one has the smaller preset and is enabled wherever the other is.").
because(case(1), contradiction, (independent(A, B), conflict(A, B))) :- falls_under(A, B, 1), A < B, active(case(1)).

rule(case(2), necessary, "Section 3, case 2",
    "If each label is enabled somewhere without the other, neither preset lies below the other, so they are disjoint.").
because(case(2), disjoint(A, B), (independent(A, B),)) :- falls_under(A, B, 2), A < B, active(case(2)).

% The missing arcs are added as side conditions. That can raise a weight to 2, which the paper overlooks for BRAC.
rule(case(3), without_loss, "Section 3, case 3", "Equivalent labels in conflict can be given the same preset.").
rule_note(case(3), "Each may take and put back what the other needs beyond it, which changes no behaviour.").
scope(case(3), comparable_presets).
broken_by(case(3), (plain; pure; custom)).
because(case(3), equal(A, B), (equivalent(A, B), conflict(A, B))) :- falls_under(A, B, 3), A < B, active(case(3)).

rule(case(4), without_loss, "Section 3, case 4",
    "Equivalent labels without conflict are self-loops, so one can take over the preset of the other.").
scope(case(4), twins_allowed).
broken_by(case(4), custom).
because(case(4), equal(A, B), (equivalent(A, B), no_conflict(A, B))) :- falls_under(A, B, 4), A < B, active(case(4)).

rule(case(5), necessary, "Section 3, case 5",
    "Labels in conflict share a place, and the one that is enabled more often has the smaller preset.").
because(case(5), included(A, B), (stricter(B, A), conflict(A, B))) :- falls_under(A, B, 5), active(case(5)).

rule(case(6), necessary, "Section 3, case 6",
    "A label with a smaller preset would disable the other by firing repeatedly, unless it is a self-loop.").
rule_note(case(4; 6),
    "A label that is no self-loop changes the marking each time, so in a bounded net it cannot fire for ever.").
because(case(6), disjoint(A, B), (stricter(B, A), no_conflict(A, B))) :-
    falls_under(A, B, 6), not self_loop(A), active(case(6)).
because(case(6), dashed(A, B), (stricter(B, A), no_conflict(A, B), self_loop(A))) :-
    falls_under(A, B, 6), self_loop(A), active(case(6)).
