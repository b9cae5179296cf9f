% The notions that a claim may use without defining them. It gets only the rules that it needs, and none for a name
% that it defines itself. So no rule here reads a name without an underscore, other than the facts of the LTS.

%%% Reachability.

enabled(S, A) :- edge(S, A, _).

% disables/2 relates different labels only.
disables_itself(A) :- edge(_, A, T), not edge(T, A, _).

% By any number of edges, or none.
reaches(S, T) :- _reaches(S, T).
_reaches(S, S) :- state(S).
_reaches(S, U) :- _reaches(S, T), edge(T, _, U).

% A home state is reached from every state.
home(T) :- state(T), _reaches(S, T) : state(S).
reversible :- initial(T), _reaches(S, T) : state(S).

acyclic :- not _cyclic.
_cyclic :- edge(S, _, T), _reaches(T, S).

deadlock(S) :- state(S), not edge(S, _, _).
deadlock :- state(S), not edge(S, _, _).

% A live label can still occur, whatever has happened.
live(A) :- label(A), not _dies(A).
live :- not _dies(_).
_dies(A) :- label(A), state(S), not _can_occur(A, S).
_can_occur(A, S) :- _reaches(S, T), edge(T, A, _).

%%% Diamonds.

% Two labels that leave one state close a diamond.
persistent :- not _open_ahead.
_open_ahead :- edge(S, A, T), edge(S, B, U), A < B, not _meet(T, B, U, A).
_meet(T, B, U, A) :- edge(T, B, R), edge(U, A, R).

% So do two labels that enter one state.
backward_persistent :- not _open_behind.
_open_behind :- edge(T, A, S), edge(U, B, S), A < B, not _part(T, B, U, A).
_part(T, B, U, A) :- edge(R, B, T), edge(R, A, U).

backward_deterministic :- not _merges.
_merges :- edge(S, A, T), edge(U, A, T), S < U.

%%% Parikh vectors. A vector is a term, one for equal counts: a list (Count, Rest) over the labels, which ends in ().

% Some path from S to T has this vector. It has no more edges than there are states, and perhaps none.
path(S, T, Vector) :- _path(S, T, Vector, _).
_path(S, S, Zero, 0) :- state(S), _zero(0, Zero).
_path(S, U, Next, Length + 1) :- _path(S, T, Vector, Length), state(Length), edge(T, A, U), _plus(Vector, A, Next).

_zero(Labels, ()) :- Labels = #count { A : label(A) }.
_zero(A, (0, Rest)) :- _zero(A + 1, Rest), label(A).

_adding(Vector, A) :- _path(_, T, Vector, Length), state(Length), edge(T, A, _).
_adding(Rest, A - 1) :- _adding((_, Rest), A), A > 0.
_plus((Count, Rest), 0, (Count + 1, Rest)) :- _adding((Count, Rest), 0).
_plus((Count, Rest), A, (Count, More)) :- _adding((Count, Rest), A), _plus(Rest, A - 1, More).

% How often the label occurs in the vector of a path.
parikh(Vector, A, Count) :- _from(Vector, A, (Count, _)).
_from(Vector, 0, Vector) :- _path(_, _, Vector, _).
_from(Vector, A + 1, Rest) :- _from(Vector, A, (_, Rest)).

% What is left of the first vector when the second is taken away, for two paths from one state.
residue(Vector, Other, Left) :- _path(S, _, Vector, _), _path(S, _, Other, _), _minus(Vector, Other, Left).
_taking(Vector, Other) :- _path(S, _, Vector, _), _path(S, _, Other, _).
_taking(Rest, Others) :- _taking((_, Rest), (_, Others)).
_minus((), (), ()).
_minus((M, Rest), (N, Others), ((M - N + |M - N|) / 2, Left)) :-
    _taking((M, Rest), (N, Others)), _minus(Rest, Others, Left).

% The vector of a cycle, where that of no other cycle lies below it. Such a cycle meets no state twice.
small_cycle(Vector) :- _cycle(Vector), not _larger(Vector).
_cycle(Vector) :- _path(S, S, Vector, Length), Length > 0.
_larger(Vector) :- _cycle(Vector), _cycle(Other), Vector != Other, not _exceeds(Other, Vector).
_exceeds(Vector, Other) :- _cycle(Vector), _cycle(Other), _from(Vector, A, (M, _)), _from(Other, A, (N, _)), M > N.

%%% Words. The states of a word are numbered in its order.

word :- not _strays, not _returns.
cyclic_word :- not _strays, _returns.
_strays :- edge(S, A, _), edge(S, B, _), A < B.
_strays :- edge(S, _, T), T <= S, T > 0.
_returns :- edge(_, _, 0).

% Positions count from 1. Only a word or a cyclic word has letters and a length.
letter(S + 1, A) :- edge(S, A, _), not _strays.
length(Letters) :- Letters = #count { S : edge(S, _, _) }, not _strays.
