% Which places fit together in a class. A candidate has the arcs of one ranked postset; an odd one is a second place of it.

#defined candidate/1.
#defined takes/3. % takes(Place, Transition, Rank)

{ place(Place) } :- candidate(Place).
:- place(Place), Place \ 2 = 1, not place(Place - 1).

consumes(Place, Transition) :- place(Place), takes(Place, Transition, _).
weight(Place, Transition, Rank) :- place(Place), takes(Place, Transition, Rank).

:- violation(_).

#show place/1.
