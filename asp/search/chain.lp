% Some problems of one label, in a class that lies within ac. No answer set means that their places do not fit.
%
% The label takes from all these places, so their postsets are nested. One place is therefore the narrowest: each of
% its consumers takes from all the others too. A cut lists conditions that no region meets together.

#defined hard/1.
#defined in_cut/2.

1 { narrowest(Problem) : hard(Problem) } 1.

% What is known of the narrowest place.
meets(Problem) :- narrowest(Problem).
meets(not_consumes(Label)) :-
    hard(Problem), in_cut(Cut, Problem), in_cut(Cut, consumes(Label)), #count { Any : in_cut(Cut, Any) } = 2.

:- in_cut(Cut, _), meets(Condition) : in_cut(Cut, Condition).
