% What a claim may read of the rules. Unlike synthesis, it sees every pair of labels and the open triangles.

pair(A, B) :- occurs(A), occurs(B), A != B.
survey.

rule_kind(Id, Kind) :- rule(Id, Kind, _, _), because(Id, _, _).

#show equivalent/2.
#show stricter/2.
#show independent/2.
#show conflict/2.
#show no_conflict/2.
#show falls_under/3.
#show equal/2.
#show included/2.
#show disjoint/2.
#show dashed/2.
#show overlap/2.
#show contradiction/0.
#show because/3.
#show rule_kind/2.
