% How a claim meets the truth. petrasp adds a rule for _asked(Number, Question) to each question in the claim, looks
% for an answer set that reaches a goal, answers the first question that this leaves open, and looks again.

#defined _asked/2.
#defined _last_question/1. % of a rule for counterexample, in a claim that states no premise
#defined premise/0.
#defined premise/1.
#defined counterexample/0.
#defined counterexample/1.
#defined demand/2.

#external _answer(Question, (yes; no)) : _asked(_, Question). [free]
:- _answer(Question, yes), _answer(Question, no).

solvable(Class) :- _answer(solvable(Class), yes).
solvable(Class, Constraint) :- _answer(solvable(Class, Constraint), yes).
region(Class, Constraint) :- _answer(region(Class, Constraint), yes).

_reached(counterexample) :- counterexample.
_reached(counterexample) :- counterexample(_).
_reached(premise) :- premise.
_reached(premise) :- premise(_).
_reached(premise) :- _last_question(Number), _asked(Number, _).
_reached(premise) :- _last_question(none).

#external _goal(counterexample; premise). [free]
:- _goal(Goal), not _reached(Goal).

#show _asked/2.
#show premise/1.
#show counterexample/1.
#show demand/2.
