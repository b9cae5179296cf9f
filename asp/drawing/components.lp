% Sequential components of a net that share no place. A component is a set of places that start with one token between
% them, and whose sum no transition changes. It is named after its marked place.

#defined empty/1.    % the place starts with no token
#defined marked/1.   % the place starts with one token
#defined effect/3.   % effect(Transition, Place, Change), unless the change is 0
#defined covered/1.  % the place is in a component that was found before

% A component grows along the ways that its token can take.
{ member(Place, Place) } :- marked(Place).
moves(Transition, Component) :- member(Place, Component), effect(Transition, Place, -1).
{ member(Place, Component) } :- moves(Transition, Component), effect(Transition, Place, 1), empty(Place).

:- effect(Transition, _, _), marked(Component),
   #sum { Change, Place : member(Place, Component), effect(Transition, Place, Change) } != 0.
:- empty(Place), #count { Component : member(Place, Component) } > 1.

% A component is worth a colour if two of its places are new, and no fewer than are not.
gain(Place, Component, 1) :- member(Place, Component), not covered(Place).
gain(Place, Component, -1) :- member(Place, Component), covered(Place).
:- member(Component, Component), #count { Place : gain(Place, Component, 1) } < 2.
:- member(Component, Component), #sum { Gain, Place : gain(Place, Component, Gain) } < 0.
#maximize { 2, Place : gain(Place, _, 1); -1, Place : gain(Place, _, -1) }.

#show member/2.
