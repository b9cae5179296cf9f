% Binary conflict-free nets.

class_in_words("wherever two transitions are enabled, each place has enough tokens for both at once").

violation(shortage(Place, A, B)) :- too_few_for_both(Place, A, B), A < B.

class_has(weights).
class_allows(copies).
also_called("binary-conflict-free").
