"""A linter for users' claims, rules and classes.

clingo drops a rule that can never apply, and says nothing, so a misspelt name would make a claim hold. `predicates`
checks names and arities. `inference` works out the sort of each argument, in the terms of `sorts`. `irreflexivity`
finds a label that is related to itself. `classes`, `rules` and `claims` hold each kind of file to its language.
"""
