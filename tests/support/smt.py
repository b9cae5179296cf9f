"""Run an SMT-LIB file in cvc5."""

from functools import lru_cache

import cvc5


@lru_cache(maxsize=4096)
def cvc5_says(text):
    """All that it prints. A syntax error raises RuntimeError."""
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "file")
    printed = []
    while not (command := parser.nextCommand()).isNull():
        printed.append(command.invoke(solver, symbols))
    return "".join(printed).strip()
