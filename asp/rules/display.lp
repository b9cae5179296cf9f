% What petrasp reads back from the rules.

#show because/3.
#show falls_under/3.
#show rule/4.
#show rule_note/2.
#show scope/2.
#show active/1.
#show family/2.
