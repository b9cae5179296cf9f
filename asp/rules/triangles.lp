% The 25 triangles of Fig. 7: what a third label C says about an edge A ⇢ B. Conclusions feed further triangles,
% which yields the indirect cases of Fig. 8.

scope(triangle(1..25), comparable_presets).

% Triangles 17, 22 and 23 argue from a conflict, which an inclusion has only if it comes from case 5.
solid(A, B) :- because(case(5), included(A, B), _).

% An open triangle settles nothing, and is looked for only when `survey` asks which triangles occur.
#defined survey/0.

%%% Row 1: b and c are disjoint.

rule(triangle(1), necessary, "Fig. 7", "The edge stays open.").
because(triangle(1), open(A, B), (dashed(A, B), disjoint(A, C), disjoint(B, C))) :-
    dashed(A, B), disjoint(A, C), disjoint(B, C), survey, active(triangle(1)).

rule(triangle(2), necessary, "Fig. 7", "Two presets above the same one would meet.").
because(triangle(2), disjoint(A, B), (dashed(A, B), included(A, C), disjoint(B, C))) :-
    dashed(A, B), included(A, C), disjoint(B, C), active(triangle(2)).

rule(triangle(3), necessary, "Fig. 7", "A preset below the self-loop's would lie below the other label's too.").
because(triangle(3), disjoint(A, B), (dashed(A, B), included(C, A), disjoint(B, C))) :-
    dashed(A, B), included(C, A), disjoint(B, C), active(triangle(3)).

rule(triangle(4), necessary, "Fig. 7", "The edge stays open.").
because(triangle(4), open(A, B), (dashed(A, B), dashed(A, C), disjoint(B, C))) :-
    dashed(A, B), dashed(A, C), disjoint(B, C), survey, active(triangle(4)).

rule(triangle(5), necessary, "Fig. 7", "The edge stays open.").
because(triangle(5), open(A, B), (dashed(A, B), dashed(C, A), disjoint(B, C))) :-
    dashed(A, B), dashed(C, A), disjoint(B, C), survey, active(triangle(5)).

%%% Row 2: b → c.

rule(triangle(6), necessary, "Fig. 7", "The self-loop's preset would lie below one that it does not meet.").
because(triangle(6), disjoint(A, B), (dashed(A, B), disjoint(A, C), included(B, C))) :-
    dashed(A, B), disjoint(A, C), included(B, C), active(triangle(6)).

rule(triangle(7), necessary, "Fig. 7", "The edge stays open.").
because(triangle(7), open(A, B), (dashed(A, B), included(A, C), included(B, C))) :-
    dashed(A, B), included(A, C), included(B, C), survey, active(triangle(7)).

rule(triangle(8), necessary, "Fig. 7",
    "Each arrow leads to a label that is enabled less often, so arrows form no cycle.").
because(triangle(8), contradiction, (dashed(A, B), included(C, A), included(B, C))) :-
    dashed(A, B), included(C, A), included(B, C), active(triangle(8)).

rule(triangle(9), necessary, "Fig. 7", "The edge stays open.").
because(triangle(9), open(A, B), (dashed(A, B), dashed(A, C), included(B, C))) :-
    dashed(A, B), dashed(A, C), included(B, C), survey, active(triangle(9)).

rule(triangle(10), necessary, "Fig. 7",
    "Each arrow leads to a label that is enabled less often, so arrows form no cycle.").
because(triangle(10), contradiction, (dashed(A, B), dashed(C, A), included(B, C))) :-
    dashed(A, B), dashed(C, A), included(B, C), active(triangle(10)).

%%% Row 3: c → b.

rule(triangle(11), necessary, "Fig. 7", "The edge stays open.").
because(triangle(11), open(A, B), (dashed(A, B), disjoint(A, C), included(C, B))) :-
    dashed(A, B), disjoint(A, C), included(C, B), survey, active(triangle(11)).

rule(triangle(12), necessary, "Fig. 7", "Inclusion is transitive.").
because(triangle(12), included(A, B), (dashed(A, B), included(A, C), included(C, B))) :-
    dashed(A, B), included(A, C), included(C, B), active(triangle(12)).

rule(triangle(13), necessary, "Fig. 7", "Two presets above the same one meet, so they are not disjoint.").
because(triangle(13), included(A, B), (dashed(A, B), included(C, A), included(C, B))) :-
    dashed(A, B), included(C, A), included(C, B), active(triangle(13)).

rule(triangle(14), necessary, "Fig. 7", "The edge stays open.").
because(triangle(14), open(A, B), (dashed(A, B), dashed(A, C), included(C, B))) :-
    dashed(A, B), dashed(A, C), included(C, B), survey, active(triangle(14)).

rule(triangle(15), necessary, "Fig. 7", "The edge stays open.").
because(triangle(15), open(A, B), (dashed(A, B), dashed(C, A), included(C, B))) :-
    dashed(A, B), dashed(C, A), included(C, B), survey, active(triangle(15)).

%%% Row 4: b ⇢ c.

rule(triangle(16), necessary, "Fig. 7", "The edge stays open.").
because(triangle(16), open(A, B), (dashed(A, B), disjoint(A, C), dashed(B, C))) :-
    dashed(A, B), disjoint(A, C), dashed(B, C), survey, active(triangle(16)).

rule(triangle(17), necessary, "Fig. 7", "The label that disables the lower self-loop would disable the upper one too.").
because(triangle(17), disjoint(A, B), (dashed(A, B), included(A, C), dashed(B, C))) :-
    dashed(A, B), included(A, C), solid(A, C), dashed(B, C), active(triangle(17)).

rule(triangle(18), necessary, "Fig. 7",
    "Each arrow leads to a label that is enabled less often, so arrows form no cycle.").
because(triangle(18), contradiction, (dashed(A, B), included(C, A), dashed(B, C))) :-
    dashed(A, B), included(C, A), dashed(B, C), active(triangle(18)).

rule(triangle(19), necessary, "Fig. 7", "The edge stays open.").
because(triangle(19), open(A, B), (dashed(A, B), dashed(A, C), dashed(B, C))) :-
    dashed(A, B), dashed(A, C), dashed(B, C), survey, active(triangle(19)).

rule(triangle(20), necessary, "Fig. 7",
    "Each arrow leads to a label that is enabled less often, so arrows form no cycle.").
because(triangle(20), contradiction, (dashed(A, B), dashed(C, A), dashed(B, C))) :-
    dashed(A, B), dashed(C, A), dashed(B, C), active(triangle(20)).

%%% Row 5: c ⇢ b.

rule(triangle(21), necessary, "Fig. 7", "The edge stays open.").
because(triangle(21), open(A, B), (dashed(A, B), disjoint(A, C), dashed(C, B))) :-
    dashed(A, B), disjoint(A, C), dashed(C, B), survey, active(triangle(21)).

rule(triangle(22), necessary, "Fig. 7", "Two self-loops cannot disable each other.").
because(triangle(22), contradiction, (dashed(A, B), included(A, C), dashed(C, B))) :-
    dashed(A, B), included(A, C), solid(A, C), dashed(C, B), active(triangle(22)).

rule(triangle(23), necessary, "Fig. 7", "Two self-loops cannot disable each other.").
because(triangle(23), contradiction, (dashed(A, B), included(C, A), dashed(C, B))) :-
    dashed(A, B), included(C, A), solid(C, A), dashed(C, B), active(triangle(23)).

rule(triangle(24), necessary, "Fig. 7", "The edge stays open.").
because(triangle(24), open(A, B), (dashed(A, B), dashed(A, C), dashed(C, B))) :-
    dashed(A, B), dashed(A, C), dashed(C, B), survey, active(triangle(24)).

rule(triangle(25), necessary, "Fig. 7", "The edge stays open.").
because(triangle(25), open(A, B), (dashed(A, B), dashed(C, A), dashed(C, B))) :-
    dashed(A, B), dashed(C, A), dashed(C, B), survey, active(triangle(25)).
