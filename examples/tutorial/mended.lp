rule(spared, necessary, "my notes", "A self-loop shares no place with a label that its rival leaves alone.").
because(spared, disjoint(A, B), (dashed(A, B), disables(C, A), no_conflict(B, C))) :-
    dashed(A, B), disables(C, A), no_conflict(B, C), active(spared).
