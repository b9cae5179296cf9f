% Synthesis draws a conclusion whatever its premises say. So one that was never derived cannot excuse it, and nor can
% one that rests on that very conclusion. founded.lp finds both.

misstated(Premises) :- uses(Premises, P), _unfounded(P).
demand(founded(Premises), P) :- misstated(Premises), uses(Premises, P), about_presets(P), not _unfounded(P).
counterexample(wrong(Rule, Conclusion)) :-
    necessary(Rule, Conclusion, Premises), misstated(Premises), about_presets(Conclusion),
    class(Class), solvable(Class, (all(founded(Premises)), no(Conclusion))).
counterexample(wrong(Rule, dashed(A, B))) :-
    necessary(Rule, dashed(A, B), Premises), misstated(Premises),
    class(Class), solvable(Class, (all(founded(Premises)), overlap(A, B), no(included(A, B)))).
