% How a net is described to a class file, which derives violation(Term) for whatever its class forbids. The term
% names the places or transitions at fault.

#defined place/1.
#defined consumes/2.  % consumes(Place, Transition): an arc from the place to the transition
#defined produces/2.  % produces(Place, Transition): an arc from the transition to the place
#defined weight/3.    % weight(Place, Transition, Rank): greater for a heavier arc from the place
#defined heavy/1.     % the place has an arc of weight 2 or more
#defined class_has/1.
#defined violation/1.

outweighs(Place, A, B) :- weight(Place, A, More), weight(Place, B, Less), More > Less.

violation(heavy_arc(Place)) :- heavy(Place), class_has(plain).
