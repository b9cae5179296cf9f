claim("As printed in Theorem 2: a BRAC net exists if the self-loops that need a host can be matched with hosts.").

#include "../workbench/problems.lp".

% To keep to the matching, the LTS has no inclusion by case 5. Lemma 1 settles an edge if a twin is no self-loop.
loop_below(A, B) :- falls_under(A, B, 6), self_loop(A), self_loop(Twin) : equivalent(A, Twin).
applies :- loop_below(_, _), not falls_under(_, _, 1), not falls_under(_, _, 5), solvable(plain).

% The place of a label and its equivalents alone, and the place that a guest shares with a host.
twin(A, A) :- label(A).
twin(A, B) :- equivalent(A, B).
demand(own(A), equal(A, B)) :- equivalent(A, B).
demand(own(A), no(consumes(B))) :- label(A), label(B), not twin(A, B).
demand(shared(A, B), consumes(C)) :- loop_below(A, B), twin((A; B), C).
demand(shared(A, B), no(consumes(C))) :- loop_below(A, B), label(C), not twin(A, C), not twin(B, C).
demand(shared(A, B), disabled(State, A)) :- loop_below(A, B), problem(disabled(State, A)).

solved(A, Problem) :- applies, may_serve(A, Problem), region(plain, (Problem, all(own(A)))).
needs_host(A) :- applies, problem(disabled(State, A)), not solved(A, disabled(State, A)).

% The set Λ asks for the guest's system alone. The least of some equivalent labels stands for all.
follows(A) :- equivalent(A, B), B < A.
lambda(A, B) :- needs_host(A), loop_below(A, B), not follows(A), not follows(B), region(plain, all(shared(A, B))).
{ matched(A, B) } :- lambda(A, B).
in_block(C) :- matched(A, B), twin((A; B), C).

rejected :- needs_host(A), not follows(A), not matched(A, _).
rejected :- label(A), #count { B : matched(A, B); B : matched(B, A) } > 1.
% States must be told apart outside the asymmetric blocks, which leaves no doubt about them.
separated(S, T) :- solved(A, distinct(S, T)), not in_block(A).
separated(S, T) :- applies, problem(distinct(S, T)), region(plain, (distinct(S, T), all(nobody))).
demand(nobody, no(consumes(A))) :- label(A).
rejected :- problem(distinct(S, T)), not separated(S, T).

counterexample(included(A, B)) :- matched(A, B), not rejected, not solvable(brac).
