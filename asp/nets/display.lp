% What petrasp reads back from the check of a finished net.

#show violation/1.
