% petrasp rules, version 1. They are true of wcp nets, and perhaps of no others.

rule(discovered(1), necessary, "petrasp discover",
    "If b can disable a and a is enabled somewhere without b, then a is enabled wherever b is.").
because(discovered(1), contradiction, (disables(B, A), no(implies(A, B)), no(implies(B, A)))) :-
    disables(B, A), not implies(A, B), not implies(B, A), active(discovered(1)).
