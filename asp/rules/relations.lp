% Relations between labels (Definitions 4 to 6).
%
% Every conclusion is drawn as because(Rule, Conclusion, Premises), so that it can be traced back to the LTS.

#defined label/1.
#defined occurs/1.    % some edge carries the label
#defined self_loop/1. % some edge with the label leads back to its own state, so it moves no token
#defined implies/2.   % implies(A, B): A occurs, and every state that enables A enables B
#defined disables/2.  % disables(A, B): in some state that enables both, firing A disables B

% Almost all pairs of a large alphabet are unrelated and fall under case 2. They are spelled out only where they
% complete a triangle with a one-way implication.
linked(A, B) :- implies(A, B).
linked(A, B) :- disables(A, B).
linked(B, A) :- linked(A, B).
one_way(A, B; B, A) :- implies(A, B), not implies(B, A).
pair(A, B) :- linked(A, B).
pair(B, C; C, B) :- one_way(A, B), linked(A, C), B != C.

rule(definition(4), necessary, "Definition 4",
    "Two labels are enabled in the same states, or one only where the other is, or each somewhere without the other.").
because(definition(4), equivalent(A, B), ()) :- implies(A, B), implies(B, A), A < B, active(definition(4)).
because(definition(4), stricter(A, B), ()) :- implies(A, B), not implies(B, A), active(definition(4)).
because(definition(4), independent(A, B), ()) :-
    pair(A, B), A < B, not implies(A, B), not implies(B, A), active(definition(4)).

rule(definition(5), necessary, "Definition 5", "Two labels are in conflict if firing one can disable the other.").
because(definition(5), conflict(A, B), ()) :- disables(A, B), active(definition(5)).
because(definition(5), no_conflict(A, B), ()) :-
    pair(A, B), A < B, not disables(A, B), not disables(B, A), active(definition(5)).

equivalent(A, B; B, A) :- because(_, equivalent(A, B), _).   % a ≡ b
stricter(A, B) :- because(_, stricter(A, B), _).             % a ▷ b
independent(A, B; B, A) :- because(_, independent(A, B), _). % a ⫴ b
conflict(A, B; B, A) :- because(_, conflict(A, B), _).
no_conflict(A, B; B, A) :- because(_, no_conflict(A, B), _).

% What may be concluded about presets, which are compared weight by weight.
equal(A, B; B, A) :- because(_, equal(A, B), _).       % a — b: the same preset, perhaps an empty one
included(A, B) :- because(_, included(A, B), _).       % a → b: a's is not empty and lies properly below b's
disjoint(A, B; B, A) :- because(_, disjoint(A, B), _). % no shared place; always derived, never assumed
dashed(A, B) :- because(_, dashed(A, B), _).           % a ⇢ b: a is a self-loop, and included or disjoint
overlap(A, B; B, A) :- because(_, overlap(A, B), _).   % some shared place
contradiction :- because(_, contradiction, _).         % no net of the class exists

rule(definition(6), necessary, "Definition 6", "Two presets stand in only one relation.").
because(definition(6), contradiction, (included(A, B), disjoint(A, B))) :-
    included(A, B), disjoint(A, B), active(definition(6)).
because(definition(6), contradiction, (included(A, B), included(B, A))) :-
    included(A, B), included(B, A), active(definition(6)).
because(definition(6), contradiction, (included(A, B), equal(A, B))) :-
    included(A, B), equal(A, B), active(definition(6)).
because(definition(6), contradiction, (overlap(A, B), disjoint(A, B))) :-
    overlap(A, B), disjoint(A, B), A < B, active(definition(6)).
