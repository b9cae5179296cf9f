% Choice-free nets: a place has at most one consumer.

violation(choice(Place)) :- place(Place), #count { Transition : consumes(Place, Transition) } > 1.

class_has(comparable_presets; equal_conflicts; no_conflicts).
