% Demands on presets beyond the class: what the rules concluded, and what a caller asks for.

#defined equal/2.
#defined included/2.
#defined disjoint/2.
#defined require/1.
#defined banned/2.

apart(A, B) :- disjoint(A, B).
apart(A, B) :- require(disjoint(A, B)).
violation(shared(Place)) :- apart(A, B), consumes(Place, A), consumes(Place, B).

at_most(A, B) :- included(A, B).
at_most(A, B) :- equal(A, B).
at_most(A, B) :- require(at_most(A, B)).
violation(not_below(Place)) :- at_most(A, B), consumes(Place, A), not consumes(Place, B).
violation(not_below(Place)) :- at_most(A, B), outweighs(Place, A, B).

% To find another solution, a postset of an earlier one is banned.
differs(Place, Postset) :- banned(Postset, Transition), place(Place), not consumes(Place, Transition).
differs(Place, Postset) :- banned(Postset, _), consumes(Place, Transition), not banned(Postset, Transition).
violation(repeats(Place)) :- banned(Postset, _), place(Place), not differs(Place, Postset).
