% Some problems of one label, in a class that lies within ac. No answer set means that their places do not fit.
%
% The label takes from all these places, so their postsets are nested. One place is therefore the narrowest: each of
% its consumers takes from all the others too.

#defined hard/1.
#defined enabled/2. % a state, and a label that has an edge there
#defined in_cut/2.  % no region meets all conditions of a cut

1 { narrowest(Problem) : hard(Problem) } 1.

% A plain place is empty where it disables a label, so what is enabled there takes nothing from it.
barred(Label) :- hard(disabled(State, _)), enabled(State, Label).

meets(Problem) :- narrowest(Problem).
meets(not_consumes(Label)) :- barred(Label).
:- in_cut(Cut, _), meets(Condition) : in_cut(Cut, Condition).
