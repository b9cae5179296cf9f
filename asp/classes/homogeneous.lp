% Homogeneous nets.

class_in_words("all consumers of a place take the same number of tokens from it").

violation(uneven(Place)) :- outweighs(Place, _, _).

class_has(weights; single_places).
class_allows(copies).
