% Weighted marked graphs.

class_in_words("each place has exactly one producer and one consumer").

#include "t-net.lp".

violation(no_consumer(Place)) :- place(Place), not consumes(Place, _).
violation(no_producer(Place)) :- place(Place), not produces(Place, _).

class_has(producer_and_consumer).
class_allows(copies).
also_called("gmg"; "generalised-marked-graph"; "generalized-marked-graph"; "weighted-marked-graph").
