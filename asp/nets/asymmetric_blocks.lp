% What the reduced classes have in common: asymmetric choice in which a place whose postset properly contains
% another's meets no third place.

#include "../classes/ac.lp".

violation(third_place(P)) :- beyond(P, _), #count { Q : meet(P, Q) } > 1.

class_has(comparable_presets; blocks).
