% A user's rule may list a premise that is not in its body. Such a premise must not excuse the conclusion, unless it
% can be derived without a circle: by steps whose own premises can.

_lists(Premises, Premises) :- because(_, _, Premises).
_lists((P,), P) :- because(_, _, (P,)).
_lists((P, Q), (P; Q)) :- because(_, _, (P, Q)).
_lists((P, Q, R), (P; Q; R)) :- because(_, _, (P, Q, R)).
_lists((P, Q, R, S), (P; Q; R; S)) :- because(_, _, (P, Q, R, S)).

_mirrored(equal(A, B), equal(B, A); disjoint(A, B), disjoint(B, A); overlap(A, B), overlap(B, A)) :- label(A), label(B).
_about_presets(P) :- _mirrored(P, _).
_about_presets(included(A, B); dashed(A, B)) :- label(A), label(B).
_about_presets(contradiction).

_derived(P) :- because(_, P, _).
_derived(Q) :- because(_, P, _), _mirrored(P, Q).

% A premise that was never derived is in no circle.
_founded(Conclusion) :-
    because(_, Conclusion, Premises), _founded(P) : _lists(Premises, P), _about_presets(P), _derived(P).
_founded(Q) :- _founded(P), _mirrored(P, Q).

_unfounded(P) :- _lists(_, P), _about_presets(P), not _founded(P).

#show _unfounded/1.
