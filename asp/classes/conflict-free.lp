% Conflict-free nets.

class_in_words("a place has one consumer at most, unless each of them puts its token back").

violation(conflict(Place, A)) :- consumes(Place, A), consumes(Place, B), A != B, not produces(Place, A).

class_has(plain; single_places).
class_allows(copies).
lies_within("plain").
