% Which rules are in force.
%
% rule(Id, Kind, Source, Sentence) declares a rule. A `necessary` rule is true of every net of the class that solves
% the LTS. A rule `without_loss` is true of some such net, if there is one.
% rule_note(Id, Sentence) is what an explanation says before it first uses the rule.
% scope(Id, Property) confines a rule to the classes that have one of the given properties.
% broken_by(Id, Property) switches it off for a class or side condition with that property. A user's class is `custom`:
% it may forbid the very change to a net that a rule without loss relies on.

#defined class_has/1.    % from the class file and the side conditions
#defined switched_off/1. % a rule id, a family of ids such as `triangle`, or a kind
#defined broken_by/2.

family(definition(N), definition) :- rule(definition(N), _, _, _).
family(case(N), case) :- rule(case(N), _, _, _).
family(lemma(N), lemma) :- rule(lemma(N), _, _, _).
family(triangle(N), triangle) :- rule(triangle(N), _, _, _).
family(pattern(N), pattern) :- rule(pattern(N), _, _, _).

in_scope(Id) :- scope(Id, Property), class_has(Property).
in_scope(Id) :- rule(Id, _, _, _), not scope(Id, _).

off(Id) :- switched_off(Id).
off(Id) :- family(Id, Family), switched_off(Family).
off(Id) :- rule(Id, Kind, _, _), switched_off(Kind).
off(Id) :- broken_by(Id, Property), class_has(Property).

active(Id) :- in_scope(Id), not off(Id).
