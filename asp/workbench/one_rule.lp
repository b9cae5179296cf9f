% The claim that a rule's id stands for. It is given the steps of that rule alone.

for_class(wcp; brac).

#include "../workbench/steps.lp".
