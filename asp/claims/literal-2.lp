claim("As printed in Section 3.1: without self-loops, a WCP net exists if every problem's system is solvable.").

#include "../workbench/problems.lp".

% The system for a label relates every other label to that one alone.
demand(system(A), equal(A, B)) :- equivalent(A, B).
demand(system(A), at_most(B, A)) :- falls_under(B, A, 5).
demand(system(A), at_most(A, B)) :- falls_under(A, B, 5).
demand(system(A), no(consumes(B)); system(B), no(consumes(A))) :- falls_under(A, B, (2; 6)).

applies :- not self_loop(_), not falls_under(_, _, 1), solvable(general).
solved(Problem) :- applies, may_serve(A, Problem), region(general, (Problem, all(system(A)))).
accepted :- applies, solved(Problem) : problem(Problem).

counterexample :- accepted, not solvable(wcp).
