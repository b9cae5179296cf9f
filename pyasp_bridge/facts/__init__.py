"""What takes a pass over all states: Parikh vectors, cycles, and which labels enable or disable which."""
