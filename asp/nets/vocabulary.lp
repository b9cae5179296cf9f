% How a net is described to a class file, which derives violation(Term) for whatever its class forbids. The term
% names the places or transitions at fault.

#defined place/1.
#defined consumes/2.  % consumes(Place, Transition): an arc from the place to the transition
#defined produces/2.  % produces(Place, Transition): an arc from the transition to the place
#defined weight/3.    % weight(Place, Transition, Weight): of an arc from the place
#defined heavy/1.     % the place has an arc of weight 2 or more
#defined violation/1.

% What the net does, in its reachable markings.
#defined enabled_together/2. % some marking enables both of two transitions
#defined too_few_for_both/3. % too_few_for_both(Place, A, B): in one of these, the place cannot serve both at once

% What a class file states about its class, as facts.
#defined class_has/1.
#defined lies_within/1.
#defined lies_within_if_plain/1.
#defined also_called/1.
% These are about the stating file alone, and do not pass to one that includes it.
#defined class_in_words/1.
#defined class_is/1.
#defined class_allows/1.

outweighs(Place, A, B) :- weight(Place, A, More), weight(Place, B, Less), More > Less.

violation(heavy_arc(Place)) :- heavy(Place), class_has(plain).
