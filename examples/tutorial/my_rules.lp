rule(never_hosted, without_loss, "my notes", "A self-loop can always have places of its own.").
because(never_hosted, disjoint(A, B), (dashed(A, B),)) :- dashed(A, B), active(never_hosted).
