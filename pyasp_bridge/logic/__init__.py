"""Class files and claims as formulas, for proofs and certificates. It shares nothing with the search."""
