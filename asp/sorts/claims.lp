% What a claim reads, besides. petrasp gives _class/1, with the name of each class.

#include "labels.lp".

state(_number). initial(0). edge(_number, _number, _number).
rule_kind(Id, Kind) :- _id(Id), _kind(Kind).
class(Name) :- _class(Name).
class(_string; plain(_term); pure(_term); bounded(_term, _number); language(_term)).

% From workbench/vocabulary.lp.
enabled(_number, _number). reaches(_number, _number). deadlock(_number). live(_number). home(_number).
disables_itself(_number).
path(_number, _number, _term). parikh(_term, _number, _number).
letter(_number, _number). length(_number).
