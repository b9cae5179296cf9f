"""Claims and promises decided for all nets, and the discovery of rules. `logic` proves, and the workbench refutes."""
