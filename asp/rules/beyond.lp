% Rules that the paper lacks. `petrasp discover` found them, and with them the theory of general, wcp, brac and ac is
% complete on three labels. docs/beyond.md shows each at work.

family(beyond(Name), beyond) :- rule(beyond(Name), _, _, _).

%%% In every bounded net.

rule(beyond(idle_loop), necessary, "beyond the paper", "A self-loop moves no token, so it disables nothing.").
because(beyond(idle_loop), contradiction, (self_loop(A), disables(A, B))) :-
    self_loop(A), disables(A, B), active(beyond(idle_loop)).

rule(beyond(endless_firing), necessary, "beyond the paper",
    "A label that is enabled wherever another is, and never disables it, can fire for ever: it is a self-loop.").
rule_note(beyond(endless_firing),
    "A label that is no self-loop changes the marking each time, so in a bounded net it cannot fire for ever.").
because(beyond(endless_firing), contradiction, (implies(B, A), no(disables(A, B)), no(self_loop(A)))) :-
    implies(B, A), not disables(A, B), not self_loop(A), active(beyond(endless_firing)).

%%% Where presets that meet are comparable. With blocks, Theorem 2 does this work.

rule(beyond(fork), necessary, "beyond the paper",
    "What shares a place with a preset shares it with each preset above, and so is comparable with that one too.").
scope(beyond(fork), comparable_presets).
broken_by(beyond(fork), blocks).
because(beyond(fork), contradiction, (included(A, C), conflict(A, B), independent(B, C))) :-
    included(A, C), conflict(A, B), independent(B, C), active(beyond(fork)).

%%% Asymmetric choice. In both rules B is enabled wherever A is, and A has a place that feeds C but not B. Firing B for
%%% as long as all three are enabled would empty a place of A that feeds B but not C, and these two would cross.
%%% They are false with weights, and where presets are comparable the six cases do their work.

scope(beyond(crossing_at_winner; crossing_at_loser), nested_postsets).
broken_by(beyond(crossing_at_winner; crossing_at_loser), (weights; comparable_presets)).
rule_note(beyond(crossing_at_winner; crossing_at_loser),
    ("In a plain net the place that disables a label is empty. So a step that disables one label and spares another",
    "shows a place that the other lacks, and two such places must not cross.")).

rule(beyond(crossing_at_winner), necessary, "beyond the paper",
    ("If a label is enabled wherever a stricter one is, and the stricter one can disable a third label but not the",
    "first, then the first is a self-loop or can disable the third.")).
because(beyond(crossing_at_winner), contradiction,
    (stricter(A, B), no(self_loop(B)), no(disables(B, C)), disables(A, C), no(disables(A, B)))) :-
    stricter(A, B), not self_loop(B), disables(A, C), B != C, not disables(B, C), not disables(A, B),
    active(beyond(crossing_at_winner)).

rule(beyond(crossing_at_loser), necessary, "beyond the paper",
    ("If a label is enabled wherever a stricter one is, and a third label can disable the stricter one but not the",
    "first, then the first is a self-loop or can disable the third.")).
because(beyond(crossing_at_loser), contradiction,
    (stricter(A, B), no(self_loop(B)), no(disables(B, C)), disables(C, A), no(disables(C, B)))) :-
    stricter(A, B), not self_loop(B), disables(C, A), B != C, not disables(B, C), not disables(C, B),
    active(beyond(crossing_at_loser)).
