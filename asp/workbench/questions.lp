% How a claim asks the oracle. petrasp adds a rule for _asked(Number, Question) to each question in the claim, looks
% for an answer set that reaches a goal, answers the first question that this leaves open, and looks again.

#defined _asked/2.
#defined _last_question/1. % of a rule for counterexample, in a claim that states no premise
#defined premise/0.
#defined premise/1.
#defined counterexample/0.
#defined counterexample/1.

#external _answer(Question) : _asked(_, Question). [free]

solvable(Class) :- _answer(solvable(Class)).
solvable(Class, Constraint) :- _answer(solvable(Class, Constraint)).
region(Class, Constraint) :- _answer(region(Class, Constraint)).

_refuted :- counterexample.
_refuted :- counterexample(_).
_tested :- premise.
_tested :- premise(_).
_tested :- _last_question(Number), _asked(Number, _).
_tested :- _last_question(-1).

{ _wants_counterexample; _wants_premise }.
:- _wants_counterexample, not _refuted.
:- _wants_premise, not _tested.

#show _asked/2.
#show premise/1.
#show counterexample/1.
