% The joint systems of an asymmetric block (Section 3.2).
%
% The guest's only place must disable it wherever the LTS does, and the host's second place must disable the host
% wherever the guest is enabled and the host is not. This holds for a chosen ⇢ edge too: Theorem 2 asks for the
% guest's system alone, which is not enough. A leftover state separation problem may share either place.

% Equivalent labels pose the same problems, so the least one stands for all.
follows(A) :- included(A, _), included(Twin, _), equivalent(A, Twin), Twin < A.
follows(A, B) :- included(A, B), included(A, Twin), equivalent(B, Twin), Twin < B.
block(Guest, Host) :- included(Guest, Host), not follows(Guest), not follows(Guest, Host), active(block).

needed(all_disabled(Guest)) :- block(Guest, _).
needed(all_disabled_beside(Host, Guest)) :- block(Guest, Host).

subject(all_disabled(Guest), Guest) :- needed(all_disabled(Guest)).
subject(all_disabled_beside(Host, Guest), Host) :- needed(all_disabled_beside(Host, Guest)).

% The second place feeds the host's side alone.
excluded(all_disabled_beside(Host, Guest), A) :- one_way(Host, Guest), one_way(Host, A), active(block).
