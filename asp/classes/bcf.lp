% Behaviourally conflict-free nets.

class_in_words("transitions that are enabled together share no place").

violation(shared(Place, A, B)) :- enabled_together(A, B), consumes(Place, A), consumes(Place, B), A < B.

class_has(weights).
class_allows(copies).
lies_within("bicf").
also_called("behaviourally-conflict-free").
