% The joint systems of an asymmetric block (Section 3.2).
%
% The guest's only place must disable it wherever the LTS does, and the host's second place must disable the host
% wherever the guest is enabled and the host is not. This holds for a chosen ⇢ edge too: Theorem 2 asks for the
% guest's system alone, which is not enough. A leftover state separation problem may share either place.

may_host(Host, Guest) :- stricter(Host, Guest), conflict(Host, Guest), active(block).
may_host(Host, Guest) :- stricter(Host, Guest), self_loop(Guest), active(block).
posed(all_disabled(Guest); all_disabled_beside(Host, Guest)) :- may_host(Host, Guest).
subject(all_disabled(Guest), Guest; all_disabled_beside(Host, Guest), Host) :- may_host(Host, Guest).

% The second place feeds the host's side alone.
excluded(all_disabled_beside(Host, Guest), A) :- may_host(Host, Guest), one_way(Host, A).

% Equivalent labels pose the same problems, so the least one stands for all.
follows(A) :- included(A, _), included(Twin, _), equivalent(A, Twin), Twin < A.
follows(A, B) :- included(A, B), included(A, Twin), equivalent(B, Twin), Twin < B.
needed(all_disabled(Guest); all_disabled_beside(Host, Guest)) :-
    may_host(Host, Guest), included(Guest, Host), not follows(Guest), not follows(Guest, Host).
