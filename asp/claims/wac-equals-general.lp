claim("Whatever a net solves, a WAC net solves.").

counterexample :- solvable(general), not solvable(wac).
