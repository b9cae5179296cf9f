% State machines.

class_in_words(
    "each transition has exactly one input place and one output place, so places with a common consumer or producer";
    "are one and the same").

violation(no_input(Transition)) :- label(Transition), not consumes(_, Transition).
violation(no_output(Transition)) :- label(Transition), not produces(_, Transition).
violation(inputs(Transition)) :- label(Transition), #count { Place : consumes(Place, Transition) } > 1.
violation(outputs(Transition)) :- label(Transition), #count { Place : produces(Place, Transition) } > 1.

class_has(plain; demands; comparable_presets; equal_conflicts; one_input_one_output).
class_is(one_input_one_output).
lies_within("fc").
also_called("state-machine"; "s-net").
