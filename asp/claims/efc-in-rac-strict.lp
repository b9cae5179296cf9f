claim("EFC ⊆ RAC also if RAC is read as in the prose after Definition 2.").

counterexample :- solvable(efc), not solvable("rac-strict").
