% The search for places that fit together.
%
% One place per separation problem is enough, because a net stays in its class when a place is removed. So each
% needed problem either has a place of its own, named after it, or shares the place of an earlier one. Only the
% arcs of a place are chosen here. Whether a region has them is decided apart, and a failure comes back as a cut.

#defined hard/1.        % a problem whose place did not fit in when it was chosen alone
#defined require/1.
#defined place_limit/1.
#defined producers_matter/0.
#defined narrowed/1.
#defined tolerated_violation/1.
#defined consumed_before/2.
#defined may_copy_places/0.

given(Problem) :- hard(Problem).
given(overlap(A, B)) :- require(overlap(A, B)).
given(exceeds(A, B)) :- require(exceeds(A, B)).

% A posed problem may be needed or not, depending on other choices. A given one always is.
posed(Problem) :- given(Problem).
needed(Problem) :- given(Problem).

% The place that solves a problem must be in the preset of the problem's subject.
subject(disabled(State, A), A) :- posed(disabled(State, A)).
subject(overlap(A, B), A) :- posed(overlap(A, B)).
subject(exceeds(A, B), A) :- posed(exceeds(A, B)).

% The transitions that may consume from a problem's own place, where no rule narrows them down.
candidate(Problem, Transition) :- posed(Problem), label(Transition), not narrowed(Problem).

% A net stays in some classes when a place is copied, so that no two problems need share one.
own_places :- may_copy_places, not place_limit(_).

may_solve(Place, Problem) :- candidate(Place, A), subject(Problem, A), Place < Problem, not own_places.
may_solve(Place, distinct(S, T)) :- posed(Place), posed(distinct(S, T)), Place < distinct(S, T), not own_places.

{ place(Problem) } :- needed(Problem).
solves(Problem, Problem) :- place(Problem).
{ solves(Place, Problem) : place(Place), may_solve(Place, Problem) } = 1 :- needed(Problem), not place(Problem).
:- place_limit(Most), #count { Place : place(Place) } > Most.

{ consumes(Place, Transition) } :- place(Place), candidate(Place, Transition).
{ produces(Place, Transition) } :- place(Place), label(Transition), producers_matter.
:- solves(Place, Problem), subject(Problem, A), not consumes(Place, A).

% A permission: without it, A must not take more from the place than B does.
{ outweighs(Place, A, B) } :- consumes(Place, A), consumes(Place, B), A != B, not class_has(plain).

% To learn which violation cannot be avoided, others are let pass.
:- violation(Term), not tolerated_violation(Term).

% Ask as little of each region as possible, and prefer few arcs.
#heuristic place(Problem) : posed(Problem). [3, true]
#heuristic consumes(Place, Transition) : candidate(Place, Transition). [2, false]
#heuristic produces(Place, Transition) : posed(Place), label(Transition), producers_matter. [1, false]
#heuristic outweighs(Place, A, B) : consumes(Place, A), consumes(Place, B), A != B. [1, true]
% But keep to the last plan, where that is given.
#heuristic consumes(Place, Transition) : consumed_before(Place, Transition). [3@1, true]

#show solves/2.
#show consumes/2.
#show produces/2.
#show outweighs/3.

% No region meets all conditions of a cut, so every place must break one.
#program cut(this_cut).
#defined in_cut/2.
#external learned(this_cut). [free]

breaks(this_cut, Place) :- in_cut(this_cut, problem(Problem)), place(Place), not solves(Place, Problem).
breaks(this_cut, Place) :- in_cut(this_cut, consumes(A)), place(Place), not consumes(Place, A).
breaks(this_cut, Place) :- in_cut(this_cut, not_consumes(A)), consumes(Place, A).
breaks(this_cut, Place) :- in_cut(this_cut, produces(A)), place(Place), not produces(Place, A).
breaks(this_cut, Place) :- in_cut(this_cut, not_produces(A)), produces(Place, A).
breaks(this_cut, Place) :- in_cut(this_cut, at_most(A, B)), outweighs(Place, A, B).
breaks(this_cut, Place) :- in_cut(this_cut, at_most(A, B)), consumes(Place, A), not consumes(Place, B).
:- place(Place), not breaks(this_cut, Place), learned(this_cut).
