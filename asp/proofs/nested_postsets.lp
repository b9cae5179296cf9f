% Nets with any weights in which two postsets are nested or disjoint.

violation(crossing(P, Q)) :- beyond(P, Q), beyond(Q, P).

class_has(weights).
